#!/usr/bin/env python3
"""Writes greenhouse.HMI, next to this file. Needs Pillow."""

from pathlib import Path

from hmi import Component, Project, component, directory_form, rgb565, smooth_font
from PIL import Image, ImageDraw

PAPER, CARD = (16, 28, 32), (32, 48, 56)
INK, DIM, RULE = rgb565(236, 244, 240), rgb565(140, 164, 168), rgb565(56, 76, 84)
GREEN, AMBER, BLUE = rgb565(80, 208, 128), rgb565(248, 184, 72), rgb565(88, 176, 248)
ON_CARD = rgb565(*CARD)
ASCII = "".join(map(chr, range(32, 127))) + "°"
SMALL, MEDIUM, LARGE = range(3)
Box = tuple[int, int, int, int]


def backdrop(cards: list[Box], dial: bool = False) -> Image.Image:
    """Drawn at four times the size, so that its edges are smooth."""
    picture = Image.new("RGB", (1920, 1280), PAPER)
    pen = ImageDraw.Draw(picture)
    for x, y, w, h in cards:
        pen.rounded_rectangle((4 * x, 4 * y, 4 * (x + w) - 1, 4 * (y + h) - 1), 32, CARD)
    for start, end, colour in [(150, 228, "#F8B848"), (232, 308, "#50D080"), (312, 390, "#58B0F8")] * dial:
        pen.arc((1384, 216, 1832, 664), start, end, colour, 28)
    return picture.reduce(4)


def label(name: str, box: Box, text: str, font: int = SMALL, colour: int = DIM, back: int = ON_CARD) -> Component:
    return component("text", name, box, txt=text, font=font, pco=colour, bco=back, xcen=0, txt_maxl=40)


def button(kind: str, name: str, box: Box, text: str, **more: int | str) -> Component:
    return component(kind, name, box, txt=text, style=0, bco=RULE, pco=INK, bco2=GREEN, pco2=0, **more)


def home() -> list[Component]:
    news = "Vents open at 24 °C. Next watering at 18:00."
    return [
        component("page", "home", (0, 0, 480, 320), sta=2, pic=0, load="sendme"),
        label("title", (12, 8, 160, 28), "Greenhouse", MEDIUM, INK, rgb565(*PAPER)),
        component("scroll", "news", (180, 8, 288, 28), txt=news, txt_maxl=80, bco=rgb565(*PAPER), pco=DIM, dis=3),
        label("t0", (20, 50, 130, 18), "AIR, °C"),
        component("xfloat", "air", (20, 70, 130, 48), font=LARGE, bco=ON_CARD, pco=AMBER, xcen=0, vscope=1),
        label("t1", (180, 50, 130, 18), "HUMIDITY, %"),
        component("number", "damp", (180, 70, 130, 48), font=LARGE, bco=ON_CARD, pco=BLUE, xcen=0, vscope=1),
        component("gauge", "soil", (360, 68, 84, 84), sta=0, picc=0, pco=INK, wid=3),
        label("t2", (384, 154, 50, 18), "SOIL"),
        component(
            "waveform",
            "trend",
            (20, 144, 292, 108),
            ch=2,
            bco=ON_CARD,
            gdc=RULE,
            gdw=40,
            gdh=27,
            pco0=AMBER,
            pco1=BLUE,
            dir=1,
            vscope=1,
        ),
        label("t3", (344, 200, 110, 18), "WATER TANK"),
        component("progress", "tank", (344, 226, 116, 20), bco=RULE, pco=BLUE),
        button("dual", "lamp", (12, 272, 100, 38), "Lamp", vscope=1, sendkey=1),
        button("dual", "pump", (120, 272, 100, 38), "Pump", vscope=1, sendkey=1),
        button("button", "b0", (368, 272, 100, 38), "Set-up", up="page setup"),
    ]


def setup() -> list[Component]:
    track = {"bco": RULE, "pco": GREEN, "wid": 24, "hig": 28, "minval": 10}
    return [
        component("page", "setup", (0, 0, 480, 320), sta=2, pic=1, load="light.val=dim\nlevel.val=dim\nsendme"),
        label("title", (12, 8, 160, 28), "Set-up", MEDIUM, INK, rgb565(*PAPER)),
        label("t0", (24, 56, 130, 18), "BACKLIGHT, %"),
        component("number", "level", (24, 78, 130, 48), font=LARGE, bco=ON_CARD, pco=INK, xcen=0),
        component("slider", "light", (24, 136, 252, 28), slide="dim=light.val\nlevel.val=dim", **track),
        component(
            "checkbox", "nap", (24, 206, 28, 28), style=0, bco=RULE, pco=GREEN, vscope=1, up="thup=1\nthsp=nap.val*10"
        ),
        label("t1", (64, 206, 210, 28), "Sleep after 10 seconds", SMALL, INK),
        component("qr", "q0", (314, 80, 140, 140), txt="WIFI:S:greenhouse;T:nopass;;"),
        button("button", "b0", (368, 272, 100, 38), "Back", up="page home"),
    ]


def main() -> None:
    fonts = [smooth_font(16, ASCII), smooth_font(26, ASCII), smooth_font(48, "-.0123456789")]
    cards = [(12, 44, 150, 82), (170, 44, 150, 82), (328, 44, 144, 136), (12, 134, 308, 128), (328, 188, 144, 74)]
    pictures = [backdrop(cards, dial=True), backdrop([(12, 44, 276, 218), (296, 44, 176, 218)])]
    project = Project("NX4832F035_011", 100, 3, [home(), setup()], fonts, pictures)
    (Path(__file__).parent / "greenhouse.HMI").write_bytes(directory_form(project))


if __name__ == "__main__":
    main()
