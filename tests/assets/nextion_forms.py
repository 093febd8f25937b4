"""Writes a project as a flat .HMI of editor 0.53, or as a .tft of editor 1.63 with no firmware in it."""

import re
import struct
from collections.abc import Callable

from hmi import Project, colours, crc, packed, picture_header, value_bytes
from PIL import Image

KEY = 0x5A3C9671
PLACE = ("x", "y", "endx", "endy")
SLOTS = """- vscope sta ch bco picc pic gdc gdw gdh pco0 pco1 pco2 pco3 mode psta pco pic2 wid hig val maxval minval
picc2 bco2 font xcen ycen txt txt_maxl dez bpic ppic tim en picc0 picc1 bco0 bco1 pic0 pic1 lenth x y endx endy w h
dir id vvs0 vvs1 vvs2 vvs3 isbr dis spax spay pw style borderc borderw type key format""".split()
# The Enhanced series' numbers of the instructions that the tests' projects need.
CODES = {"i": b"\0\4", "ref": b"\3\4", "page": b"\x0b\4", "init": b"\x18\4", "sendme": b"\x09\x08"}
CODES |= {"doevents": b"\x22\x08", "timerset": b"\x23\x08"}


def words(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}I", *(value & 0xFFFFFFFF for value in values))


def block(data: bytes) -> bytes:
    return words(len(data)) + data


def flat_form(project: Project) -> bytes:
    strings, pages, components, count = [], b"", b"", 0
    for page in project.pages:
        pages += struct.pack("<14sxBH6x", page[0].name.encode(), len(page), count)
        count += len(page)
        for member in page:
            first, values = len(strings), dict(member.attributes)
            if "ch" in values:
                values["ch"] -= 1
            strings.append(b"att")
            for name in sorted(values.keys() - {*PLACE, "w", "h", "sendkey"}):
                value = value_bytes(name, values[name])
                strings.append(struct.pack("<8s2xH16x", name.encode(), len(value)) + value + b"help")
            strings.append(b"E")
            for event, lines in member.events.items():
                strings += [line.encode() for line in ["slide" if event == "timer" else event, *lines, "E"]]
            place = [values.get(name, 0) for name in PLACE]
            row = member.name.encode(), values["type"], *place, values.get("sendkey", 0), first, len(strings) - 1
            components += struct.pack("<14sB5x4HxB18xHH", *row)

    picture_data, picture_rows = b"", b""
    for picture in project.pictures:
        pixels = colours(picture.transpose(Image.Transpose.ROTATE_270))
        data = struct.pack(f"<{len(pixels)}H", *pixels) + b"the imported file"
        picture_rows += struct.pack("<B11xHHI4x", 0x0B, *picture.size, len(data))
        picture_data += data
    font_data, font_rows = b"", b""
    for font in project.fonts:
        font_rows += font.header[:24] + words(len(font_data))
        font_data += font.rest
    string_data, string_rows = b"", b""
    for string in strings:
        string_rows += struct.pack("<IH", len(string_data), len(string))
        string_data += string

    sections = [picture_data, font_data, string_data, pages, components, picture_rows, font_rows, string_rows]
    at = [0x190 + sum(map(len, sections[:index])) for index in range(len(sections))]
    counts = len(project.pages) | count << 16, len(project.pictures) | len(project.fonts) << 16, len(strings)
    first_header = struct.pack("<2xBc17xB24xI", 53, b"O", project.series, crc(project.model.encode()))
    second = words(*(word ^ KEY for word in (*at[:3], *counts, *at[3:], project.encoding)))
    return (first_header.ljust(200, b"\0") + second).ljust(0x190, b"\0") + b"".join(sections)


def statements(lines: list[str], records: dict[str, int]) -> bytes:
    """Compiles plain statements, and `if` with `==` and perhaps `else`."""

    def tokens(text: str) -> bytes:
        def token(match: re.Match) -> str:
            word = match[0]
            return (b"\1" + words(records[word]) if word in records else b"\3" + words(int(word))).decode("latin-1")

        return re.sub(r"\w+\.\w+|\b\d{4,}", token, text).encode("latin-1")

    if not lines:
        return b""
    if condition := re.fullmatch(r"if\((.*)==(.*)\)", lines[0]):
        end = lines.index("}")
        middle = lines.index("}else") if "}else" in lines else end
        then, otherwise = statements(lines[2:middle], records), statements(lines[middle + 2 : end], records)
        then += block(b"T \3" + words(len(otherwise))) if otherwise else b""
        test = b"\t" + CODES["i"] + tokens(f"{condition[1]},{condition[2]},1,") + b"\3" + words(len(then))
        return block(test) + then + otherwise + statements(lines[end + 1 :], records)
    name, _, arguments = lines[0].partition(" ")
    first = b"\t" + CODES[name] + tokens(arguments) if name in CODES else tokens(lines[0])
    return block(first) + statements(lines[1:], records)


def built_in(kind: int, name: str, number: int) -> dict[str, list[str]]:
    """What the vendor's compiler puts before the user's code."""
    toggle = [f"if({name}.val==1)", "{", f"{name}.val=0", "}else", "{", f"{name}.val=1", "}"]
    redraw = f"ref {number}+65535"
    if kind == 98:
        return {"down": [f"{name}.val=1", redraw], "up": [f"{name}.val=0", redraw]}
    return {"down": [*toggle, redraw]} if kind in (53, 56, 57) else {}


def compiled_form(project: Project) -> bytes:
    # The global memory has room for sys0 to sys2, and for the global components.
    global_size = 256
    global_memory, records, code = bytearray(12), b"", bytearray(12 + global_size)
    pages, components = [], b""

    def add(data: bytes) -> int:
        code.extend(data)
        return len(code) - len(data)

    for page_number, page in enumerate(project.pages):
        first_record, local, numbers, load = len(records) // 24, bytearray(), {}, b""
        for number, member in enumerate(page):
            for name, value in (member.attributes | {"id": number}).items():
                if name not in SLOTS:
                    continue
                numbers[f"{member.name}.{name}"] = len(records) // 24
                data = value_bytes(name, value).ljust(member.attributes["txt_maxl"] + 1 if name == "txt" else 0, b"\0")
                memory, base = (global_memory, 0) if member.attributes["vscope"] else (local, global_size)
                stored, flags = (value, 1) if name in ("type", "id", *PLACE) else (base + len(memory), 0x31)
                memory.extend(data)
                records += struct.pack("<4xi8xBB2xI", stored, page_number, number, flags | len(data) << 8)
        for number, member in enumerate(page):
            fixed = built_in(member.attributes["type"], member.name, number)
            offsets = [-1, -1]
            for event in ("down", "up", "timer" if "timer" in member.events else "slide", "unload"):
                body = statements(fixed.get(event, []), numbers) + statements(member.events.get(event, []), numbers)
                offsets.append(add(body + block(b"")) if body else -1)
            if "timer" in member.events:
                load += statements([f"timerset {member.name}.en,{number},{member.name}.tim,0"], numbers)
                load += block(b"L \3" + words(offsets[4]))
            slots = [numbers.get(f"{member.name}.{name}", 0xFFFF + first_record) - first_record for name in SLOTS]
            values = member.attributes
            head = values["type"], number, values["vscope"], *offsets, values.get("sendkey", 0)
            components += struct.pack("<BBBx6i5xB22x88H", *head, *slots, *[0xFFFF] * (88 - len(slots)))
        events = page[0].events
        load += statements(["init 1", *events.get("load", []), "doevents", *events.get("loadend", [])], numbers)
        names = b"".join(struct.pack("<IH", crc(m.name.encode().ljust(14, b"\0")), n) for n, m in enumerate(page))
        names_at = add(block(names) + block(local) + load + block(b""))
        pages.append((len(components) // 232 - len(page), len(page), names_at, 24 * first_record))

    assert len(global_memory) <= global_size
    code[: 12 + global_size] = block(bytes(4)) + block(global_memory.ljust(global_size, b"\0"))
    startup = add(statements(["page 0"], {}) + block(b""))
    variables = add(b"".join(words(crc(f"sys{index}".encode()), 4 * index, 9) for index in range(3)))
    records_at = add(records)
    page_rows = b"".join(struct.pack("<HHII4x", *row[:3], records_at + row[3]) for row in pages)

    def table(headers: list[Callable[[int], bytes]], bodies: list[bytes]) -> bytes:
        at = sum(len(header(0)) for header in headers)
        starts = [at + sum(map(len, bodies[:index])) for index in range(len(bodies))]
        return b"".join(header(start) for header, start in zip(headers, starts)) + b"".join(bodies)

    data = [packed(picture) for picture in project.pictures]
    picture_headers = [lambda at, p=p, d=d: picture_header(p, at, len(d)) for p, d in zip(project.pictures, data)]
    font_headers = [lambda at, f=font: f.header[:24] + words(at) + f.header[28:] for font in project.fonts]
    sections = [table(picture_headers, data), table(font_headers, [font.rest for font in project.fonts])]
    sections += [bytes(code), page_rows, components]
    at = [0x190 + sum(map(len, sections[:index])) for index in range(len(sections) + 1)]
    counts = len(pages) | len(components) // 232 << 16, len(project.pictures), 0, len(project.fonts), project.encoding
    second = 0, variables, 3, records_at, 0, at[2], at[3], at[4], at[0], 0, 0, 0, at[1], startup, *counts
    header = struct.pack("<xBBc17xB24xIB9xI", 1, 63, b"N", project.series, crc(project.model.encode()), 0x21, at[5] + 4)
    header = header.ljust(196, b"\0")
    header += words(crc(header), *(word ^ KEY for word in second))
    body = header.ljust(0x190, b"\0") + b"".join(sections)
    return body + words(crc(body) ^ body[3] ^ body[46] ^ body[60])
