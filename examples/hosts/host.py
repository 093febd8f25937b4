#!/usr/bin/env python3
"""Draws screen.c's thermostat with pyserial: host.py CELSIUS PORT."""

import struct
import sys

import serial

HANDSHAKE, SET_PALETTE, CLEAR, TEXT_32 = 0x00, 0x40, 0x52, 0x55
WHITE, NAVY, RED = 0xFFFF, 0x0010, 0xF800
TAIL = b"\xcc\x33\xc3\x3c"
TOO_HOT = 80


def send(port: serial.Serial, command: int, data: bytes = b"") -> None:
    port.write(bytes([0xAA, command]) + data + TAIL)


def text(port: serial.Serial, x: int, y: int, string: str) -> None:
    send(port, TEXT_32, struct.pack(">HH", x, y) + string.encode("gbk"))


def show(port: serial.Serial, celsius: int) -> None:
    send(port, SET_PALETTE, struct.pack(">HH", WHITE, RED if celsius >= TOO_HOT else NAVY))
    send(port, CLEAR)
    text(port, 40, 80, f"Water {celsius} C")
    if celsius >= TOO_HOT:
        text(port, 40, 128, "TOO HOT")


def wait_until_drawn(port: serial.Serial) -> None:
    """Commands run in order, so the answer to a handshake means that all before it are drawn."""
    send(port, HANDSHAKE)
    while not (reply := port.read_until(TAIL)).startswith(b"\xaa\x00OK"):
        if not reply:
            sys.exit("the module does not answer; check the port, the baud rate and the dialect")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with serial.serial_for_url(sys.argv[2], 115200, timeout=10) as module:
        show(module, int(sys.argv[1]))
        wait_until_drawn(module)
