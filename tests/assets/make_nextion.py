#!/usr/bin/env python3
"""Writes the Nextion projects of the golden tests, next to this file. Needs Pillow.

`parts` has every component, in all three kinds of file. `scripts` has the language, and `faults` bad code.
`tiny` is the fuzzers' seed, and `wall` the benchmark's project.
"""

import sys
from pathlib import Path

from PIL import Image, ImageDraw

HERE = Path(__file__).parent
sys.path.append(str(HERE / "../../examples/nextion"))

from hmi import Component, Font, Project, cell, component, directory_form, font_header, smooth_font  # noqa: E402
from nextion_forms import compiled_form, flat_form  # noqa: E402

SCREEN = (0, 0, 240, 160)
ASCII = "".join(map(chr, range(32, 127)))
RED, GREEN, BLUE, YELLOW = 0xF800, 0x07E0, 0x001F, 0xFFE0


def fixed_font() -> Font:
    """Version 3: cells of 8 by 16, stored turned."""
    cells = [cell(character, 16).point(lambda level: 255 * (level > 100)) for character in ASCII]
    turned = [picture.convert("1").transpose(Image.Transpose.ROTATE_270).tobytes() for picture in cells]
    return Font(font_header(3, 0x0B, (8, 16), len(ASCII)), b"".join(turned))


def pictures() -> list[Image.Image]:
    """A page of stripes, an arrow, and a bar's empty and full looks."""
    page = Image.new("RGB", SCREEN[2:], "#204060")
    for top in range(0, 160, 20):
        ImageDraw.Draw(page).rectangle((0, top, 239, top + 9), "#306090")
    arrow = Image.new("RGB", (20, 12), "black")
    ImageDraw.Draw(arrow).polygon((0, 0, 19, 11, 0, 11), "orange")
    bars = [Image.new("RGB", (60, 12), "black") for _ in range(2)]
    for bar, colour in zip(bars, ("gray", "lime")):
        for left in range(0, 60, 6):
            ImageDraw.Draw(bar).rectangle((left, 0, left + 3, 11), colour)
    return [page, arrow, *bars]


def parts() -> Project:
    words = [
        component("page", "words", SCREEN, bco=0xC618),
        component("text", "t0", (4, 4, 72, 36), txt="two\r\nlines", style=1, borderc=RED),
        component("text", "t1", (84, 4, 72, 36), txt="wraps anywhere", isbr=1, xcen=0, ycen=0, style=2, font=1),
        component("text", "t2", (164, 4, 72, 36), txt="secret", pw=1, xcen=2, ycen=2, style=3, spax=2, txt_maxl=8),
        component("number", "n0", (4, 46, 72, 20), val=-42, lenth=4),
        component("number", "n1", (84, 46, 72, 20), val=1234567, format=1, vscope=1),
        component("xfloat", "x0", (164, 46, 72, 20), val=-5, vvs1=2),
        component("button", "b0", (4, 72, 72, 30), txt="Push", sendkey=3, up="n0.val+=b0.val+1000"),
        component("dual", "bt0", (84, 72, 72, 30), txt="Latch", sendkey=2, down='if(bt0.val==1)\n{\nt0.txt="on"\n}'),
        component("checkbox", "c0", (168, 76, 22, 22), val=1),
        component("radio", "r0", (204, 76, 22, 22), pco=BLUE),
        component("scroll", "g0", (4, 108, 152, 20), txt="Rolling 21°", dis=10, bco=YELLOW),
        component("hotspot", "m0", (164, 108, 72, 48), up="page shapes"),
    ]
    shapes = [
        component("page", "shapes", SCREEN, sta=2, pic=0, loadend="sendme"),
        component("picture", "p0", (4, 4, 20, 12), pic=1),
        component("crop", "q0", (14, 10, 20, 12), picc=0),
        component("progress", "j0", (40, 4, 60, 12), val=25),
        component("progress", "j1", (106, 4, 60, 12), val=50, sta=1, bpic=2, ppic=3),
        component("progress", "j2", (220, 4, 14, 60), val=75, dez=1),
        component("slider", "h0", (4, 26, 120, 16), val=50, wid=20, hig=12, pco=RED, slide="j0.val=h0.val"),
        component("slider", "h1", (180, 4, 24, 60), mode=1, psta=1, pic2=1, wid=20, hig=12, val=100),
        component("gauge", "z0", (4, 50, 50, 50), val=45, pco=RED, wid=3),
        component("waveform", "s0", (60, 50, 100, 50), ch=2, gdw=25, gdh=20),
        component("qr", "qr0", (170, 90, 66, 66), txt="panel", pco=BLUE),
        component("text", "t0", (4, 110, 100, 20), sta=0, picc=0, pco=YELLOW, txt="cropped"),
        component("timer", "tm0", tim=1000, en=0, timer="z0.val+=45"),
    ]
    return Project("NX3224K024_011", 1, 3, [words, shapes], [smooth_font(16, ASCII + "°"), fixed_font()], pictures())


def scripts() -> Project:
    def say(letter: str) -> str:
        return f'print "{letter}"'

    def routine(name: str, code: str) -> Component:
        return component("hotspot", name, (0, 0, 1, 1), down=code)

    loops = """log.txt=""  // a comment, with a " and // in it
for(sys0=1;sys0<=6;sys0++)
{
  if(sys0==2||sys0==4)
  {
    log.txt+="e"
  }else if(sys0>2&&sys0<6)
  {
    sys1=sys0
    while(sys1>0)
    {
      log.txt+="/"
      sys1-=2
    }
  }else
  {
    log.txt+="//x"
  }
}"""
    reader = """if(usize>=3)
{
  ucopy log.txt,1,2,0
  ucopy count.val,0,1,0
  crcrest 1,0xFFFF
  crcputu 0,3
  prints crcval,2
  prints u[2],1
  udelete 3
}"""
    main = [
        component("page", "main", SCREEN, load=say("L"), loadend=say("E"), unload=say("U")),
        component("text", "log", (4, 4, 232, 20), txt_maxl=40, bco=YELLOW),
        component("button", "b0", (4, 30, 72, 30), txt="Order", sendkey=3, down=say("d"), up=say("u")),
        component(
            "slider", "h0", (84, 30, 110, 30), wid=10, bco=GREEN, maxval=99, down=say("d"), up=say("u"), slide=say("s")
        ),
        component("number", "n0", (4, 70, 72, 30), val=7, key=2, vscope=1, style=2),
        component("touchcap", "tc0", down="prints tc0.val,1"),
        component("variable", "count"),
        component("timer", "tick", tim=100, en=0, timer="count.val++"),
        component("timer", "reader", tim=50, en=0, timer=reader),
        routine("loops", loops),
        routine("outer", f"{say('a')}\nclick inner,1\n{say('c')}"),
        routine("inner", say("b")),
        routine("slow", f"{say('1')}\ndelay=500\n{say('2')}"),
        routine("away", f"page other\n{say('never')}"),
    ]
    other = [
        component("page", "other", SCREEN, bco=BLUE, load="vis t1,0"),
        component("text", "t0", (20, 20, 100, 40), txt="under", bco=RED),
        component("text", "t1", (70, 40, 100, 40), txt="over", bco=GREEN),
    ]
    source = "p[loadpageid.val].b[loadcmpid.val].val"
    keyboard = [
        component("page", "keybdB", SCREEN, sta=0, load=f"show.val={source}"),
        component("variable", "loadpageid", vscope=1),
        component("variable", "loadcmpid", vscope=1),
        component("number", "show", (120, 70, 100, 24), style=1),
        component("button", "five", (120, 100, 48, 30), txt="5", up="show.val=show.val*10+5"),
        component("button", "ok", (172, 100, 48, 30), txt="OK", up=f"{source}=show.val\npage loadpageid.val"),
    ]
    startup = "int sys0=0,sys1=0,boots=41 // globals\nboots++\npage main"
    return Project("NX3224K024_011", 1, 3, [main, other, keyboard], [smooth_font(16, ASCII)], startup=startup)


def faults() -> Project:
    page = [
        component("page", "main", (0, 0, 64, 48), bco=GREEN),
        component("hotspot", "typo", (0, 0, 8, 8), down='// first\nt9.txt="x"\npage nowhere\npic 0,0,3\nprint 7'),
        component("hotspot", "spin", (8, 0, 8, 8), down="while(1==1)\n{\ncls RED\n}"),
        component("hotspot", "echo", (16, 0, 8, 8), down="click echo,1"),
        component("hotspot", "naps", (24, 0, 8, 8), down="while(1==1)\n{\ndelay=1000\n}"),
        component("timer", "tm0", en=0, timer="while(1==1)\n{\n}"),
    ]
    bounce = [component("page", "bounce", (0, 0, 64, 48), bco=BLUE, load="page bounce")]
    return Project("NX3224T024_011", 0, 3, [page, bounce], [])


def tiny() -> Project:
    page = [
        component("page", "main", (0, 0, 32, 32), sta=2, pic=0),
        component("text", "t0", (0, 16, 32, 16), txt="ab", font=1),
        component("dual", "b0", (0, 0, 16, 16), txt="ba", up="page 0"),
        component("slider", "h0", (16, 16, 16, 8), slide="t0.pco=h0.val"),
        component("timer", "tm0", timer="h0.val+=1"),
    ]
    fonts = [smooth_font(8, "ab"), Font(font_header(3, 0x0C, (2, 4), 95), bytes(range(95)))]
    return Project("NX3224K024_011", 1, 3, [page], fonts, [pictures()[1].resize((6, 4))])


def wall() -> Project:
    """Twelve pages of seven buttons that fill the screen."""
    boxes = [(80 * column, 272, 80, 48) for column in range(3)] + [(0, 68 * row, 240, 68) for row in range(4)]
    buttons = [component("button", f"b{n}", box, txt=f"Button {n}", vscope=1) for n, box in enumerate(boxes, 1)]
    pages = [[component("page", f"p{number}", (0, 0, 240, 320), load="sendme"), *buttons] for number in range(12)]
    return Project("NX3224T024_011", 0, 3, pages, [smooth_font(32, ASCII)])


def main() -> None:
    files = {
        "parts.HMI": directory_form(parts()),
        "parts-flat.HMI": flat_form(parts()),
        "parts.tft": compiled_form(parts()),
        "scripts.HMI": directory_form(scripts()),
        "faults.HMI": directory_form(faults()),
        "tiny.HMI": directory_form(tiny()),
        "tiny-flat.HMI": flat_form(tiny()),
        "tiny.tft": compiled_form(tiny()),
        "wall.HMI": directory_form(wall()),
    }
    (HERE / "nextion").mkdir(exist_ok=True)
    for name, data in files.items():
        (HERE / "nextion" / name).write_bytes(data)


if __name__ == "__main__":
    main()
