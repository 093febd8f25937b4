"""Writes a .HMI file in the directory form, with what `panel` reads of it. The vendor's editor cannot open it."""

import struct
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

LATIN = Path(__file__).parent / "../../crates/panel-fonts/data/outlines/latin.ttf"
NONE = 65535
Attributes = dict[str, int | str]

BOX: Attributes = {"sta": 1, "bco": 65535, "picc": NONE, "pic": NONE}
FRAME: Attributes = {"style": 0, "borderc": 0, "borderw": 2}
WORDS: Attributes = {"font": 0, "pco": 0, "xcen": 1, "ycen": 1, "isbr": 0, "spax": 0, "spay": 0}
LABEL: Attributes = BOX | FRAME | WORDS
TEXT: Attributes = {"txt": "", "txt_maxl": 20}
BUTTON = LABEL | TEXT | {"style": 4, "bco": 50712, "bco2": 1024, "pco2": 65535, "pic2": NONE, "picc2": NONE, "val": 0}
TRACK: Attributes = {"mode": 0, "psta": 0, "wid": 255, "hig": 255, "pco": 0, "pic2": NONE}
GRID: Attributes = {"bco": 0, "gdc": 1024, "gdw": 0, "gdh": 0}

# Each kind's type, and the attributes that it has.
KINDS: dict[str, tuple[int, Attributes]] = {
    "page": (121, {"sta": 1, "bco": 65535, "pic": NONE}),
    "text": (116, LABEL | TEXT | {"pw": 0, "key": 255}),
    "number": (54, LABEL | {"val": 0, "lenth": 0, "format": 0, "key": 255}),
    "xfloat": (59, LABEL | {"val": 0, "vvs0": 0, "vvs1": 1}),
    "button": (98, BUTTON),
    "dual": (53, BUTTON),
    "scroll": (55, LABEL | TEXT | {"dir": 1, "dis": 4, "tim": 100, "en": 1}),
    "picture": (112, {"pic": 0}),
    "crop": (113, {"picc": 0}),
    "progress": (106, {"sta": 0, "dez": 0, "val": 0, "bco": 48631, "pco": 1024, "bpic": NONE, "ppic": NONE}),
    "checkbox": (56, FRAME | {"style": 2, "bco": 65535, "pco": 0, "val": 0}),
    "radio": (57, {"bco": 65535, "pco": 0, "val": 0}),
    "gauge": (122, BOX | {"val": 0, "format": 0, "pco": 0, "wid": 2}),
    "qr": (58, TEXT | {"sta": 0, "pic": NONE, "bco": 65535, "pco": 0, "txt_maxl": 60}),
    "slider": (1, BOX | TRACK | {"val": 0, "minval": 0, "maxval": 100}),
    "waveform": (0, BOX | GRID | {"ch": 1, "dir": 0, "dis": 100, "pco0": 65504, "pco1": 2047}),
    "hotspot": (109, {}),
    "timer": (51, {"tim": 400, "en": 1}),
    "variable": (52, TEXT | {"sta": 0, "val": 0}),
    "touchcap": (5, {"val": 0}),
}
EVENTS = ("load", "loadend", "unload", "down", "up", "slide", "timer")


@dataclass
class Component:
    name: str
    attributes: Attributes
    events: dict[str, list[str]]


@dataclass
class Font:
    """A .zi font: its 44-byte header, of which versions 1 to 3 use 28, and what follows that."""

    header: bytes
    rest: bytes

    def file(self) -> bytes:
        return self.header[: 28 if self.header[16] < 5 else 44] + self.rest


@dataclass
class Project:
    model: str
    series: int
    encoding: int
    pages: list[list[Component]]
    fonts: list[Font]
    pictures: list[Image.Image] = field(default_factory=list)
    startup: str = "int sys0=0,sys1=0,sys2=0"


def component(kind: str, name: str, box: tuple[int, int, int, int] | None = None, **given: int | str) -> Component:
    """`given` has attributes, and the code of events under their names."""
    number, attributes = KINDS[kind]
    events = {event: str(given.pop(event)).splitlines() for event in EVENTS if event in given}
    place: Attributes = {}
    if box:
        x, y, w, h = box
        place = {"x": x, "y": y, "w": w, "h": h, "endx": x + w - 1, "endy": y + h - 1, "sendkey": 0}
    common: Attributes = {"type": number, "vscope": 0}
    return Component(name, common | place | attributes | given, events)


def crc(data: bytes) -> int:
    value = 0xFFFFFFFF
    for byte in data:
        value ^= byte
        for _ in range(32):
            value = (value << 1 & 0xFFFFFFFF) ^ (0x04C11DB7 if value >> 31 else 0)
    return value


def rgb565(red: int, green: int, blue: int) -> int:
    return red >> 3 << 11 | green >> 2 << 5 | blue >> 3


def colours(picture: Image.Image) -> list[int]:
    data = picture.convert("RGB").tobytes()
    return [rgb565(*data[at : at + 3]) for at in range(0, len(data), 3)]


def packed(picture: Image.Image) -> bytes:
    """A picture's data in runs that start anew in each row."""
    pixels, width = colours(picture), picture.width
    body, table = b"", b""
    for start in range(0, len(pixels), width):
        table += struct.pack("<II", 20 + len(body), 0)
        runs = []
        for colour, same in groupby(pixels[start : start + width]):
            count = len(list(same))
            # A run of 15 could begin the lengths that are special.
            runs += [(min(14, count - done), colour) for done in range(0, count, 14)]
        for first in range(0, len(runs), 8):
            block = (runs[first : first + 8] + [(0, 0)] * 8)[:8]
            lengths = sum(length << 4 * place for place, (length, _) in enumerate(block))
            body += struct.pack("<I8H", 0x1111111F if lengths == 0x11111111 else lengths, *(run[1] for run in block))
    return struct.pack("<II12x", 1, 20 + len(body)) + body + table


def picture_header(picture: Image.Image, offset: int, length: int) -> bytes:
    return struct.pack("<B2xB4xIHHI4x", 0x0A, 3, offset, *picture.size, length)


def cell(character: str, height: int) -> Image.Image:
    face = ImageFont.truetype(LATIN, height * 5 // 6)
    picture = Image.new("L", (round(face.getlength(character)), height))
    ImageDraw.Draw(picture).text((0, 0), character, 255, face)
    return picture


def font_header(version: int, turn: int, size: tuple[int, int], count: int) -> bytes:
    return struct.pack("<B2xBBxBB4xIB27x", 4, turn, 3, *size, count, version)


def smooth_font(height: int, characters: str) -> Font:
    """Version 6, with eight levels of ink."""
    rows, glyphs = b"", b""
    for character in sorted(characters):
        picture = cell(character, height)
        levels = [(value * 7 + 127) // 255 for value in picture.tobytes()] + [0]
        runs, at = bytearray([3]), 0
        while at < len(levels) - 1:
            same = len(list(next(groupby(levels[at : at + 31]))[1]))
            is_run = levels[at] in (0, 7) and same > 2
            runs.append(levels[at] // 7 << 5 | same if is_run else 0xC0 | levels[at] << 3 | levels[at + 1])
            at += same if is_run else 2
        offset = (10 * len(characters) + len(glyphs)).to_bytes(3, "little")
        rows += struct.pack("<HB2x3sH", ord(character), picture.width, offset, len(runs))
        glyphs += runs
    return Font(font_header(6, 0x0A, (0, height), len(characters)), rows + glyphs)


def value_bytes(name: str, value: int | str) -> bytes:
    if isinstance(value, str):
        return value.encode("latin-1")
    return struct.pack("<i", value)[: 4 if name == "val" else 2]


def page_file(components: list[Component]) -> bytes:
    table, body = b"", b""
    for number, member in enumerate(components):
        attributes: Attributes = {**member.attributes, "id": number, "objname": member.name}
        records = [f"att-{len(attributes)}".encode()]
        records += [name.encode().ljust(16, b"\0") + value_bytes(name, value) for name, value in attributes.items()]
        for event, lines in member.events.items():
            records += [line.encode("latin-1") for line in [f"codes{event}-{len(lines)}", *lines]]
        data = b"".join(struct.pack("<I", len(record)) + record for record in [*records, b""])
        table += struct.pack("<III", 12 * len(components) + len(body), len(data), 0)
        body += data
    return struct.pack("<4xIII40x", 56 + len(table) + len(body), 56, len(components)) + table + body


def directory_form(project: Project) -> bytes:
    parts = {f"{number}.pa": page_file(page) for number, page in enumerate(project.pages)}
    parts |= {f"{number}.zi": font.file() for number, font in enumerate(project.fonts)}
    for number, picture in enumerate(project.pictures):
        data = packed(picture)
        parts[f"{number}.i"] = picture_header(picture, 24, len(data)) + data
    rows = b"".join(struct.pack("8s8s", name.split(".")[1].encode(), name.encode()) for name in parts)
    model = crc(project.model.encode())
    main = struct.pack("<8xBBxBxB2xI4xII64x", 1, 63, project.series, project.encoding, model, 96, len(parts))
    parts |= {"main.HMI": main + rows, "Program.s": project.startup.replace("\n", "\r\n").encode()}

    entries, data = b"", b""
    for name, part in parts.items():
        entries += struct.pack("<16sII4x", name.encode(), 4 + 28 * len(parts) + len(data), len(part))
        data += part
    return struct.pack("<I", len(parts)) + entries + data
