"""Writes the files of a DWIN_SET, as DWIN's editor does."""

import io
import struct

from PIL import Image

Box = tuple[int, int, int, int]
NONE = 0xFF00


def words(*values: int) -> bytes:
    return b"".join(struct.pack(">H", value & 0xFFFF) for value in values)


def rgb565(red: int, green: int, blue: int) -> int:
    return red >> 3 << 11 | green >> 2 << 5 | blue >> 3


def crc(data: bytes) -> bytes:
    value = 0xFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ (0xA001 if value & 1 else 0)
    return struct.pack("<H", value)


def widget(kind: int, description: bytes, pointer: int = 0xFFFF) -> bytes:
    """A record of file 14. The description starts at offset 06."""
    return (bytes([0x5A, kind]) + words(pointer, 13) + description).ljust(32, b"\0")


def number(
    variable: int,
    at: tuple[int, int],
    color: int,
    width: int,
    digits: tuple[int, int],
    unit: bytes = b"",
    flags: int = 0,
    kind: int = 0,
    pointer: int = 0xFFFF,
) -> bytes:
    return widget(
        0x10, words(variable, *at, color) + bytes([0, width, flags, *digits, kind, len(unit)]) + unit, pointer
    )


def text(
    variable: int, box: Box, color: int, height: int, flags: int = 2, fonts: tuple[int, int] = (0, 0), most: int = 64
) -> bytes:
    return widget(0x11, words(variable, *box[:2], color, *box, most) + bytes([*fonts, height, height, flags]))


def display_file(pages: dict[int, list[bytes]]) -> bytes:
    """File 14, with an index."""
    index, records = b"", b""
    for page in range(max(pages) + 1):
        index += struct.pack(">I", len(pages.get(page, [])) << 24 | 0x4000 + len(records))
        records += b"".join(pages.get(page, []))
    header = b"\x14DGUS_2\x10" + words(max(pages)) + bytes(6)
    return (header + index).ljust(0x4000, b"\0") + records + b"\xff" * 32


def button(page: int, box: Box, key: int = NONE, target: int = NONE, pressed: int = NONE) -> bytes:
    return words(page, *box, target, pressed, key)


def control(page: int, box: Box, kind: int, *blocks: bytes, target: int = NONE, pressed: int = NONE) -> bytes:
    """A record of file 13 that uploads. Each block is the up to 15 bytes after its FE."""
    rest = b"".join(b"\xfe" + block.ljust(15, b"\0") for block in blocks)
    return button(page, box, 0xFE00 | kind, target, pressed) + rest


def touch_file(records: list[bytes]) -> bytes:
    return b"".join(records) + b"\xff\xff"


def initial_values(values: dict[int, bytes]) -> bytes:
    """File 22, up to the last value."""
    memory = bytearray(max(2 * address + len(value) for address, value in values.items()))
    for address, value in values.items():
        memory[2 * address : 2 * address + len(value)] = value
    return bytes(memory)


def jpeg(picture: Image.Image) -> bytes:
    file = io.BytesIO()
    picture.save(file, "JPEG", quality=95, subsampling=0, optimize=True)
    return file.getvalue()


def icl(pictures: dict[int, Image.Image]) -> bytes:
    """JPEGs whose scan header is padded, so that their data starts at a multiple of four bytes."""
    offsets, body = b"", b""
    for index in range(max(pictures) + 1):
        offsets += struct.pack(">I", 20 + 4 * max(pictures) + len(body) if index in pictures else 0)
        if index in pictures:
            head, scan = jpeg(pictures[index]).rsplit(b"\xff\xda\x00\x0c", 1)
            padding = -(len(head) + 24) % 4
            head += b"\xff\xda" + words(12 + padding) + scan[:10] + bytes(padding)
            data = scan[10:] + bytes(8 + -len(scan[10:]) % 4)
            body += words(*pictures[index].size, len(head)) + struct.pack(">I", len(data)) + head + data
    rest = struct.pack(">IBHB", 8 + len(offsets + body), 4, max(pictures), 0) + offsets + body
    return b"DGUS_3" + crc(rest) + rest
