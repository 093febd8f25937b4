#!/usr/bin/env python3
"""A kettle's firmware, with a menu on a 320x240 dwin-hmi screen: kettle.py PORT."""

import struct
import sys
from collections.abc import Callable
from dataclasses import dataclass

import serial

SET_PALETTE, CLEAR, FILL, TEXT_24, TEXT_32, RELEASE = 0x40, 0x52, 0x5B, 0x6F, 0x55, 0x72
WHITE, NIGHT, SLATE, TEAL, RED = 0xFFFF, 0x10C4, 0x3209, 0x0450, 0xC945
TAIL = b"\xcc\x33\xc3\x3c"
LOWEST, HIGHEST, STEP = 70, 100, 10


@dataclass
class Button:
    label: str
    left: int
    top: int
    width: int
    color: int
    action: Callable[[], None]
    height: int = 56

    def contains(self, x: int, y: int) -> bool:
        return 0 <= x - self.left < self.width and 0 <= y - self.top < self.height


class Kettle:
    def __init__(self, port: serial.Serial) -> None:
        self.port = port
        self.target = 80
        self.buttons: list[Button] = []

    def home(self) -> None:
        heat = Button("Heat", 16, 168, 136, TEAL, self.heating)
        settings = Button("Settings", 168, 168, 136, SLATE, self.settings)
        self.show("Kettle", f"Ready for {self.target} C", [heat, settings])

    def heating(self) -> None:
        stop = Button("Stop", 16, 168, 288, RED, self.home)
        self.show("Kettle", f"Heating to {self.target} C", [stop])

    def settings(self) -> None:
        lower = Button("-", 16, 168, 64, SLATE, lambda: self.adjust(-STEP))
        higher = Button("+", 88, 168, 64, SLATE, lambda: self.adjust(STEP))
        back = Button("Back", 168, 168, 136, TEAL, self.home)
        self.show("Settings", f"Target {self.target} C", [lower, higher, back])

    def adjust(self, change: int) -> None:
        self.target = min(max(self.target + change, LOWEST), HIGHEST)
        self.settings()

    def show(self, title: str, message: str, buttons: list[Button]) -> None:
        self.buttons = buttons
        self.send(SET_PALETTE, WHITE, NIGHT)
        self.send(CLEAR)
        for button in buttons:
            left, top = button.left, button.top
            self.send(SET_PALETTE, button.color, button.color)
            self.send(FILL, left, top, left + button.width - 1, top + button.height - 1)
            self.send(SET_PALETTE, WHITE, button.color)
            margin = (button.width - 12 * len(button.label)) // 2
            self.send(TEXT_24, left + margin, top + 16, text=button.label)
        self.send(SET_PALETTE, WHITE, NIGHT)
        self.send(TEXT_24, 16, 16, text=title)
        # The message comes last, so a test that has seen it has the whole page.
        self.send(TEXT_32, 16, 84, text=message)

    def send(self, command: int, *words: int, text: str = "") -> None:
        data = struct.pack(f">{len(words)}H", *words) + text.encode("gbk")
        self.port.write(bytes([0xAA, command]) + data + TAIL)

    def run(self) -> None:
        self.home()
        while frame := self.port.read_until(TAIL):
            if frame[1] == RELEASE:
                x, y = struct.unpack(">HH", frame[2:6])
                for button in self.buttons:
                    if button.contains(x, y):
                        button.action()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with serial.serial_for_url(sys.argv[1], 115200) as module:
        Kettle(module).run()
