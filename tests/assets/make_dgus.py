#!/usr/bin/env python3
"""Makes the golden tests' DWIN_SET folders, next to this file. Needs Pillow, and examples/dgus in PYTHONPATH."""

import io
import struct
import wave
from pathlib import Path

from dwin_set import (
    NONE,
    Box,
    button,
    control,
    display_file,
    icl,
    initial_values,
    number,
    rgb565,
    text,
    touch_file,
    widget,
    words,
)
from PIL import Image, ImageDraw, ImageFont

HERE = Path(__file__).parent
LATIN = HERE / "../../crates/panel-fonts/data/outlines/latin.ttf"
WHITE, YELLOW, RED, GREEN, CYAN = 0xFFFF, 0xFFE0, 0xF800, 0x07E0, 0x07FF
KEYS, KEYS_PRESSED = 8, 9
PAD = (0, 0, 119, 59)
# The label and the code of each key, six to a row.
CODES = [
    *zip("12.-", b"12.-"),
    ("a", 0x4161),
    ("b", 0x4262),
    *zip("XEBDC<>", b"\xf0\xf1\xf2\xf3\xf4\xf7\xf8"),
    ("Q", 0xFF),
]


def cell(place: int, columns: int = 4, size: tuple[int, int] = (40, 30)) -> Box:
    x, y = size[0] * (place % columns), size[1] * (place // columns)
    return x, y, x + size[0] - 1, y + size[1] - 1


def tile(size: tuple[int, int], paper: str, label: str, ink: str = "white") -> Image.Image:
    picture = Image.new("RGB", size, paper)
    font = ImageFont.truetype(LATIN, min(size[1], 14))
    ImageDraw.Draw(picture).text((size[0] / 2, size[1] / 2), label, ink, font, "mm")
    return picture


def page(paper: str, title: str, size: tuple[int, int] = (160, 120)) -> Image.Image:
    """Plain paper, with a title in its bottom right corner."""
    picture = Image.new("RGB", size, paper)
    picture.paste(tile((16, 16), "#606060", title), (size[0] - 16, size[1] - 16))
    return picture


def keypad(paper: str) -> Image.Image:
    picture = page("black", "K")
    for place, (label, _) in enumerate(CODES):
        picture.paste(tile((18, 18), paper, label), cell(place, 6, (20, 20))[:2])
    return picture


def icons() -> dict[int, Image.Image]:
    """The twelve signs of icon digits, four coloured discs on black, and a needle."""
    found = {index: tile((8, 16), "black", sign, "orange") for index, sign in enumerate("0123456789-.")}
    for index, color in enumerate(["red", "lime", "yellow", "cyan"], 12):
        found[index] = Image.new("RGB", (16, 16))
        ImageDraw.Draw(found[index]).ellipse((2, 2, 13, 13), color)
    found[16] = Image.new("RGB", (8, 24))
    ImageDraw.Draw(found[16]).polygon([(4, 2), (6, 22), (2, 22)], "white")
    return found


def ico(pictures: dict[int, Image.Image]) -> bytes:
    directory, pixels = b"", b""
    for picture in pictures.values():
        rgb = picture.tobytes()
        own = words(*(rgb565(*rgb[at : at + 3]) for at in range(0, len(rgb), 3)))
        directory += struct.pack(">BBI", *picture.size, 0x20000 + len(pixels) // 2) + own[:2]
        pixels += own
    return directory.ljust(0x40000, b"\0") + pixels


def bitmap_font(glyphs: dict[int, str]) -> bytes:
    """Framed letters of 16x16, each at its index."""
    font = bytearray(32 * (max(glyphs) + 1))
    for index, letter in glyphs.items():
        glyph = tile((16, 16), "black", letter)
        ImageDraw.Draw(glyph).rectangle((0, 0, 15, 15), outline="white")
        font[32 * index : 32 * index + 32] = glyph.convert("1", dither=Image.Dither.NONE).tobytes()
    return bytes(font)


def grey_font(mark: bytes) -> bytes:
    """Cells of 12x16 for G, r, e and y, which advance by 9. The mark says whether codes have 8 bits or 16."""
    index, glyphs = bytearray(5 * 128), b""
    for letter in "Grey":
        index[5 * ord(letter) : 5 * ord(letter) + 5] = struct.pack(">BI", 9, 0xF0000100 + len(index) + len(glyphs))
        levels = tile((12, 16), "black", letter).convert("L").tobytes()
        glyphs += bytes(left & 0xF0 | right >> 4 for left, right in zip(levels[::2], levels[1::2]))
    return (b"DGUS_2".ljust(0x0F, b"\0") + mark + bytes([0, 4, 12, 16])).ljust(0x100, b"\0") + index + glyphs


def widgets() -> dict[int, list[bytes]]:
    def at(row: int, x: int = 0) -> tuple[int, int]:
        return x, 12 * row

    return {
        0: [
            *(
                number(0x5000, at(row), WHITE, 6, (4, 1), b"V", flags)
                for row, flags in enumerate([0, 1, 2, 0x40, 0x81])
            ),
            *(number(0x5010, at(kind, 42), YELLOW, 6, (16, 2), kind=kind) for kind in range(7)),
            number(0x5014, at(7, 42), YELLOW, 6, (3, 2), kind=7),
            number(0x5016, at(8, 42), YELLOW, 6, (3, 3), kind=8),
            number(0x5000, at(6), GREEN, 6, (2, 0), pointer=0x8000),
            widget(0x13, words(0x5010, *at(9), CYAN) + b"\x03\x00\x06:-"),
        ],
        1: [
            text(0x5100, (0, 0, 59, 29), WHITE, 12),
            text(0x5140, (70, 0, 159, 29), YELLOW, 12, 0x52),
            text(0x5140, (70, 30, 159, 41), YELLOW, 12, 0xA2),
            *(
                text(0x5160 + 0x20 * encoding, (26 * encoding, 44, 26 * encoding + 25, 59), GREEN, 16, encoding, (0, 2))
                for encoding in range(6)
            ),
            widget(0x16, words(0x5300, 0, 62, CYAN, 0, 0, 62, 159, 99, 16, 3) + b"\xa0"),
            widget(0x16, words(0x5310, 100, 70, CYAN, 0, 100, 70, 159, 99, 16, 4) + b"\x8c"),
            widget(0x14, words(0x5320, 0x0002, 0, RED, 20, 104, 79, 115, 0) + b"\x0c\x0c\x02", 0x8010),
        ],
        2: [
            widget(0x00, words(0x5400, 0, 0, 0, 100, 12, 15) + b"\x30\x00"),
            widget(0x00, words(0x5400, 20, 0, 0, 100, 15, 12) + b"\x30\x01"),
            widget(0x01, words(0x5401, 40, 0, 1, 0, 1, 12, 13, 15) + bytes([48, 0, 0, 0, 0, 5, 0])),
            widget(0x01, words(0x5401, 60, 0, 1, 0, 1, 12, 13, 15) + bytes([48, 0, 0, 0, 0, 5, 1])),
            widget(0x02, words(0x5400, 0, 100, 8, 108, 13, 20) + bytes([8, 0, 48, 0])),
            widget(0x03, words(0x5402, 160, 0, 0) + bytes([48, 0, 3, 1, 0, 1])),
            widget(0x06, words(0x5403, 0, 0x0B, 0x0000, 0x0030, 12, 12, 13, 13, 0, 40, 16)),
            widget(0x06, words(0x5403, 0, 0x0B, 0x0302, 0x0030, 12, 12, 14, 14, 80, 40, 16)),
            widget(0x05, words(0x5400, 16, 4, 22, 30, 90, 0, 100, 540, 180) + b"\x00\x30\x00"),
            widget(0x12, words(1, 100, 90, 16, 4, 16, 16, 4, 22, 0xFFFF, 0, 0) + b"\x30"),
        ],
        3: [
            widget(0x20, words(0, 0, 0, 79, 39, 39, 0, GREEN, 256) + bytes([0, 8, 0])),
            widget(0x20, words(1, 80, 0, 159, 39, 39, 0, YELLOW, 128) + bytes([1, 8, 1])),
            *(widget(0x21, words(0x5500 + 0x20 * index, 0, 40, 99, 119)) for index in range(9)),
            widget(0x21, words(0x5620, 0, 40, 99, 119) + b"\x5a\x04\x02\x01\x02"),
            widget(0x23, words(0x5700, 104, 44, 155, 55, WHITE, RED, 0, 200, 0, 0x8000, 0, 0x5701)),
            widget(0x23, words(0x5700, 104, 60, 115, 99, 0, CYAN, 0x001F, 200, 0, 0x0102)),
        ],
        4: [
            widget(0x25, words(0x5800, 4, 4, 2, 0x0080, YELLOW, 0x0010)),
            widget(0x08, words(0x6000, 110, 4, 24, 12, 1)),
            widget(0x12, words(0, 0, 104, WHITE) + b"\x00\x06Y-M-D W H:Q:S"),
            widget(0x26, words(0x5840, 0, 0, 49, 49)),
            widget(0x24, words(0x5841, 144, 60, 159, 119, 1) + b"\x02"),
        ],
        5: [text(0x5A10, (0, 108, 139, 119), YELLOW, 12)],
        10: [widget(0x04, words(0, 10, 12) + b"\x19")],
    }


def controls() -> list[bytes]:
    keyboard = words(KEYS, *PAD)
    entry = bytes([0, 8, 1, 1]), b"\x01" + keyboard + words(20, 50)
    return [
        control(5, cell(0), 0x05, words(0x5A00) + b"\x02" + words(0x34), pressed=KEYS_PRESSED),
        control(5, cell(1), 0x05, words(0x5A01) + b"\x13" + words(1) + b"\x05"),
        control(5, cell(2), 0x02, words(0x5A02) + b"\x00\x00\x01" + words(2, -3, 3)),
        control(5, cell(3), 0x0D, words(0x5A03) + b"\x04\x03"),
        control(5, (0, 30, 119, 59), 0x03, words(0x5A04) + b"\x00" + words(10, 30, 110, 59, -50, 50)),
        control(5, cell(7), 0x08, b"\x01" + words(0x5A00, 0x5A05, 2), b"\x01" + words(0x5A00, 0x5A06, 2)),
        control(5, (0, 60, 59, 119), 0x09, words(0x5A07) + b"\0" + words(30, 90, 10, 30, 540, 0), words(180, 100)),
        control(5, (60, 60, 99, 119), 0x0A, words(0x5A08) + b"\x00\x05"),
        control(5, (100, 60, 159, 119), 0x0B, words(4, 6, 0, 0) + b"\0" + words(20) + b"\x01"),
        control(5, (0xFF06, 0, 0xFF07, 0), 0x05, words(0x5A0A) + b"\x00" + words(7)),
        control(
            6,
            cell(0),
            0x00,
            words(0x5B00) + b"\x01\x02\x02" + words(140, 32, WHITE) + entry[0],
            entry[1],
            b"\xff" + struct.pack(">ii", -1500, 2000) + b"\x5a" + words(0x5B02, 9) + b"\x80",
        ),
        control(6, cell(1), 0x00, words(0x5B04) + b"\x05\x02\x02" + words(140, 32, WHITE) + b"\0\x08\x01\0", entry[1]),
        control(
            6,
            cell(2),
            0x06,
            words(0x5B11) + bytes([2, 1, 0, 8, 16, 1]) + words(WHITE, 20, 32) + b"\x55",
            words(139, 47) + b"\x01" + keyboard,
            words(20, 50),
        ),
        control(6, cell(3), 0x01, words(0x5B20) + b"\x01" + keyboard + words(20), words(50)),
        control(
            6, cell(4), 0x04, bytes(3) + words(140, 32, WHITE) + b"\0\x08\x01\x01" + words(KEYS), words(*PAD, 20, 50)
        ),
        button(6, cell(7), target=10),
        *(button(KEYS, cell(place, 6, (20, 20)), code, NONE, KEYS_PRESSED) for place, (_, code) in enumerate(CODES)),
    ]


def encoded(picture: Image.Image) -> bytes:
    file = io.BytesIO()
    picture.quantize(4).save(file, "BMP")
    return file.getvalue()


def click() -> bytes:
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 2, 32000, 0, "NONE", ""))
        sound.writeframes(b"\x00\x40\x00\xc0" * 32)
    return file.getvalue()


def main() -> None:
    pages = {index: page("#102848", f"{index:X}") for index in [0, 1, 2, 3, 4, 5, 6, 10, 11, 12]}
    upright = [page("#402010", str(index), (60, 80)) for index in range(2)]
    simple = [
        number(0x1000, (2, 2), WHITE, 8, (3, 0)),
        widget(0x00, words(0x1001, 30, 2, 0, 3, 12, 15) + b"\x18\x00"),
        widget(0x00, words(0x1001, 30, 20, 0, 3, 12, 15) + b"\x18\x01"),
        text(0x1010, (2, 40, 59, 51), YELLOW, 12, 0x82),
        widget(0x20, words(0, 0, 52, 39, 79, 79, 0, GREEN, 256) + bytes([2, 8, 0])),
    ]
    key = control(2 << 10, (0, 60, 29, 79), 0x05, words(0x1002) + b"\0" + words(1))
    drag = control(0, (0, 0, 59, 19), 0x03, words(0x1003) + b"\0" + words(0, 0, 50, 19, 0, 100))
    files = {
        "dgus/T5LCFG.CFG": b"T5LC1\x38\x00\x00\x17\x28\x00\x1c\x64\x0a\x00\x64".ljust(48, b"\0"),
        # 8-bit 41, GB2312 A1 A3, GBK 81 43, BIG5 A1 44, Shift-JIS 81 45 and UTF-16 0046.
        "dgus/2_framed.dzk": bitmap_font({0x41: "8", 2: "G", 3: "K", 4: "B", 5: "S", 0x46: "U"}),
        "dgus/3_grey.bin": grey_font(b"\x01\x04\x80"),
        "dgus/4_grey.bin": grey_font(b"\x00\x00\x80"),
        "dgus/13.bin": touch_file(controls()),
        "dgus/14.bin": display_file(widgets()),
        "dgus/22.bin": initial_values({0x5840: words(100)}),
        "dgus/23.icl": icl({**pages, KEYS: keypad("#606060"), KEYS_PRESSED: keypad("#C06000")}),
        "dgus/40.icl": icl({0: page("#305020", "B")}),
        "dgus/48.icl": icl(icons()),
        "dgus/1.LIB": words(0x1234, 0x5678),
        # With a speaker, and one clip of a twentieth of a second.
        "dgus-speaker/T5LCFG.CFG": b"T5LC1\x70\x00\x10\x20\x28\x00\x1c\x64".ljust(48, b"\0"),
        "dgus-speaker/16.wae": b"DGUS_2\0\0" + struct.pack(">IBHBII", 3216, 3, 0, 0, 24, 3200) + b"\0\x40\0\xc0" * 800,
        # Turned by 90 degrees, with a touch sound, 9600 baud and a CRC.
        "dgus-t5/T5UID1.CFG": b"T5D1\0\0\0\0\xa9\x03\x30".ljust(0x2C, b"\0") + b"\x40\0\0\0",
        "dgus-t5/T5OS_V21_NOACK.BIN": b"\0",
        **{f"dgus-t5/{index}.bmp": encoded(it.rotate(90, expand=True)) for index, it in enumerate(upright)},
        "dgus-t5/2_click.wav": click(),
        "dgus-t5/13.bin": touch_file([key]),
        "dgus-t5/14.bin": display_file({0: simple}),
        "dgus-t5/24.ICO": ico(icons()),
        "dgus1/CONFIG.txt": b"R1=03 ; 9600\r\nR2=2C\r\nR6=40\r\nR7=10\r\nR8=05\r\nSTOP_DWIN_OS;\r\n",
        **{f"dgus1/{index}.bmp": encoded(it) for index, it in enumerate(upright)},
        "dgus1/13.bin": touch_file([key, drag]),
        "dgus1/14.bin": b"".join([simple[0], *simple[3:]]).ljust(0x800, b"\0") + number(0, (2, 2), RED, 8, (3, 0)),
        "dgus1/22.bin": words(77),
    }
    for name, content in files.items():
        (HERE / name).parent.mkdir(exist_ok=True)
        (HERE / name).write_bytes(content)


if __name__ == "__main__":
    main()
