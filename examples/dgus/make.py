#!/usr/bin/env python3
"""Makes the DWIN_SET beside this file: the screen of a laboratory water bath. Needs Pillow."""

import struct
from pathlib import Path

from dwin_set import (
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
FONT = HERE / "../../crates/panel-fonts/data/outlines/latin.ttf"
BACKDROP, CARD, KEY, MUTED = (8, 12, 24), (16, 28, 41), (41, 56, 74), (156, 174, 198)
BRIGHT, CYAN, AMBER = (239, 243, 255), (57, 207, 255), (255, 174, 66)
# Pictures are drawn so much larger, and then shrunk for smooth edges.
OVERSIZE = 4

HOME, SETUP, KEYPAD, KEYPAD_PRESSED = 0, 1, 10, 11
ICONS = 48
BRIGHTNESS, TEMPERATURE, TARGET, POWER, RUNNING, STATUS = 0x0082, 0x5000, 0x5001, 0x5002, 0x5003, 0x5010
TARGET_CARD, SWITCH, TAB = (8, 124, 199, 187), (8, 196, 199, 263), (392, 4, 471, 31)
CHART, PAD = (216, 62, 463, 205), (208, 40, 471, 263)
KEYS = {
    (216 + 63 * (place % 4), 96 + 41 * (place // 4), 274 + 63 * (place % 4), 132 + 41 * (place // 4)): key
    for place, key in enumerate(["7", "8", "9", "DEL", "4", "5", "6", "ESC", "1", "2", "3", "", ".", "0", "", "OK"])
    if key
}
CODES = {"ESC": 0xF0, "OK": 0xF1, "DEL": 0xF2}
Color = tuple[int, int, int]


class Sheet:
    def __init__(self, size: tuple[int, int], color: Color) -> None:
        self.picture = Image.new("RGB", (OVERSIZE * size[0], OVERSIZE * size[1]), color)
        self.pen = ImageDraw.Draw(self.picture)

    def card(self, box: Box, color: Color = CARD, radius: int = 8) -> None:
        left, top, right, bottom = (OVERSIZE * edge for edge in box)
        self.pen.rounded_rectangle((left, top, right + OVERSIZE - 1, bottom + OVERSIZE - 1), OVERSIZE * radius, color)

    def label(self, x: float, y: float, label: str, size: int = 12, color: Color = MUTED, anchor: str = "lm") -> None:
        font = ImageFont.truetype(FONT, OVERSIZE * size)
        self.pen.text((OVERSIZE * x, OVERSIZE * y), label, color, font, anchor)

    def key(self, box: Box, label: str, color: Color = KEY, ink: Color = BRIGHT, size: int = 18) -> None:
        self.card(box, color, 6)
        self.label((box[0] + box[2]) / 2, (box[1] + box[3]) / 2, label, size, ink, "mm")

    def done(self) -> Image.Image:
        return self.picture.reduce(OVERSIZE)


def page(title: str, tab: str) -> Sheet:
    sheet = Sheet((480, 272), BACKDROP)
    sheet.label(12, 18, title, 18, BRIGHT)
    sheet.key(TAB, tab, size=14)
    return sheet


def home() -> Image.Image:
    sheet = page("WATER BATH", "SETUP")
    for box in [(8, 40, 199, 115), TARGET_CARD, SWITCH, PAD]:
        sheet.card(box)
    for x, y, label in [
        (18, 52, "WATER"),
        (18, 136, "TARGET, TAP TO SET"),
        (216, 52, "LAST MINUTE"),
        (216, 221, "HEATER"),
    ]:
        sheet.label(x, y, label)
    for degrees in (20, 40, 60, 80):
        y = CHART[3] - 2 * (degrees - 15)
        sheet.card((CHART[0], y, CHART[2], y), KEY, 0)
        sheet.label(CHART[0], y - 6, str(degrees), 10)
    return sheet.done()


def setup() -> Image.Image:
    sheet = page("SETUP", "BACK")
    for box in [(8, 40, 471, 115), (8, 124, 471, 263)]:
        sheet.card(box)
    sheet.label(18, 52, "BRIGHTNESS")
    sheet.card((40, 82, 360, 87), KEY, 3)
    sheet.label(18, 136, "TARGET")
    sheet.key((40, 166, 119, 229), "-", size=32)
    sheet.key((360, 166, 439, 229), "+", size=32)
    return sheet.done()


def keypad(is_pressed: bool) -> Image.Image:
    sheet = Sheet((480, 272), BACKDROP)
    sheet.card(PAD)
    sheet.card((216, 48, 463, 89), BACKDROP, 6)
    sheet.label(226, 69, "5 TO 85")
    for box, key in KEYS.items():
        is_lit = is_pressed or key == "OK"
        sheet.key(box, key, CYAN if is_lit else KEY, BACKDROP if is_lit else BRIGHT)
    return sheet.done()


def icons() -> dict[int, Image.Image]:
    """The switch off and on, the slider's knob, and six frames of a stirrer."""
    sheets = [Sheet((104, 40), CARD), Sheet((104, 40), CARD), Sheet((24, 24), CARD)]
    sheets[0].key((0, 0, 103, 39), "START")
    sheets[1].key((0, 0, 103, 39), "STOP", CYAN, BACKDROP)
    sheets[2].card((1, 1, 22, 22), CYAN, 11)
    for frame in range(6):
        sheets.append(Sheet((40, 40), CARD))
        for blade in range(3):
            start = 20 * frame + 120 * blade
            sheets[-1].pen.pieslice((8, 8, 40 * OVERSIZE - 8, 40 * OVERSIZE - 8), start, start + 60, CYAN)
        sheets[-1].card((15, 15, 24, 24), BRIGHT, 5)
    return {index: sheet.done() for index, sheet in enumerate(sheets)}


def widgets() -> dict[int, list[bytes]]:
    bright, muted, cyan, amber, key = (rgb565(*color) for color in (BRIGHT, MUTED, CYAN, AMBER, KEY))
    degrees = "°C".encode("latin-1")

    def curve(channel: int, color: int) -> bytes:
        # Samples count tenths of a degree, and a degree is two pixels.
        return widget(0x20, words(0, *CHART, CHART[3], 150, color, 51) + bytes([channel, 2, 1]))

    return {
        HOME: [
            number(TEMPERATURE, (44, 62), bright, 24, (2, 1), degrees, flags=1),
            number(TARGET, (92, 148), amber, 16, (2, 1), degrees, flags=1),
            widget(0x00, words(RUNNING, 20, 210, 0, 1, 0, 1) + bytes([ICONS, 1])),
            widget(0x01, words(RUNNING, 142, 210, 0, 0, 1, 3, 3, 8) + bytes([ICONS, 1, 0, 0, 0, 3])),
            curve(1, amber),
            curve(0, cyan),
            widget(0x23, words(POWER, 276, 216, 463, 227, 0, amber, key, 100, 0) + b"\x01"),
            text(STATUS, (216, 238, 463, 257), bright, 20),
            widget(0x12, words(0, 300, 10, muted) + b"\x00\x08H:Q:S"),
        ],
        SETUP: [
            widget(0x02, words(BRIGHTNESS, 10, 100, 40, 360, 2, 73) + bytes([12, 0, ICONS, 0, 1])),
            number(BRIGHTNESS, (392, 69), bright, 16, (3, 0), b"%", flags=1, kind=2),
            number(TARGET, (168, 174), amber, 24, (2, 1), degrees, flags=2),
        ],
    }


def controls() -> list[bytes]:
    def step(page: int, box: Box, variable: int, is_up: bool, wraps: bool, *numbers: int) -> bytes:
        return control(page, box, 0x02, words(variable) + bytes([0, is_up, wraps]) + words(*numbers) + bytes([wraps]))

    echo = words(452, 53, rgb565(*AMBER)) + bytes([0, 16, 1, 1])
    entry = words(TARGET) + bytes([0, 2, 1]) + echo, b"\x01" + words(KEYPAD, *PAD, *PAD[:2])
    return [
        control(HOME, TARGET_CARD, 0x00, *entry, b"\xff" + struct.pack(">ii", 50, 850)),
        step(HOME, SWITCH, RUNNING, True, True, 1, 0, 1),
        button(HOME, TAB, target=SETUP),
        control(SETUP, (8, 60, 392, 110), 0x03, words(BRIGHTNESS) + b"\x10" + words(40, 60, 360, 110, 10, 100)),
        step(SETUP, (40, 166, 119, 229), TARGET, False, False, 5, 50, 850),
        step(SETUP, (360, 166, 439, 229), TARGET, True, False, 5, 50, 850),
        button(SETUP, TAB, target=HOME),
        *(button(KEYPAD, box, CODES.get(key) or ord(key), pressed=KEYPAD_PRESSED) for box, key in KEYS.items()),
    ]


def main() -> None:
    files = {
        # Load file 22 and upload touches; backgrounds in library 32; 115200 baud; full brightness.
        "T5LCFG.CFG": b"T5LC1\x30\x00\x00\x20\x28\x00\x1c\x64".ljust(48, b"\0"),
        "13_touch.bin": touch_file(controls()),
        "14_widgets.bin": display_file(widgets()),
        "22_values.bin": initial_values({TARGET: words(600), STATUS: b"No host\xff\xff"}),
        "32_pages.icl": icl({HOME: home(), SETUP: setup(), KEYPAD: keypad(False), KEYPAD_PRESSED: keypad(True)}),
        "48_icons.icl": icl(icons()),
    }
    (HERE / "DWIN_SET").mkdir(exist_ok=True)
    for name, content in files.items():
        (HERE / "DWIN_SET" / name).write_bytes(content)


if __name__ == "__main__":
    main()
