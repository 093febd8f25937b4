"""Regenerates bitmaps/ and outlines/ from the upstream fonts. See README.md; no build runs this."""

import gzip
import sys
from collections.abc import Iterable
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont, PcfFontFile

Glyphs = dict[str, Image.Image]

DATA: Path = Path(__file__).parent
UPSTREAM: Path = Path(sys.argv[1])
FONTS: Path = UPSTREAM / "usr/share/fonts"


def span(first: str, last: str) -> set[str]:
    return set(map(chr, range(ord(first), ord(last) + 1)))


def gbk_characters() -> set[str]:
    pairs: Iterable[bytes] = (
        bytes([lead, trail]) for lead in range(0x81, 0xFF) for trail in range(0x40, 0xFF)
    )
    decoded: set[str] = {pair.decode("gb18030") for pair in pairs if pair[1] != 0x7F}
    added_in_2022: set[str] = span("\ufe10", "\ufe19") | span("\u9fb4", "\u9fbb") | {"\u1e3f"}
    return decoded - span("\ue000", "\uf8ff") | added_in_2022


GBK: set[str] = gbk_characters()
HANZI: set[str] = GBK & (span("\u3400", "\u9fff") | span("\uf900", "\ufaff"))
ASCII: set[str] = span(" ", "~")
# Keep in step with build/repertoire.rs.
NARROW: set[str] = (
    ASCII | span("\xa0", "\xff") | span("Α", "Ρ") | span("Σ", "Ω") | span("α", "ω") | span("А", "я")
    | set("Ёё€℃℉\u2126←↑→↓")
)  # fmt: skip
BOX_DRAWING: set[str] = span("\u2500", "\u256c") | span("\u2580", "\u2595")


def x11_font(name: str, cell: tuple[int, int], baseline: int, wanted: set[str], codec: str = "") -> Glyphs:
    """Reads a PCF font, centring each glyph's advance in the cell."""
    with gzip.open(FONTS / f"X11/misc/{name}.pcf.gz") as file:
        return PcfReader(file).cells(cell, baseline, wanted, codec)


class PcfReader(PcfFontFile.PcfFontFile):
    """Pillow's reader, without its limit of 256 codes."""

    def _load_encoding(self) -> list[None]:
        file, _, read_u16, _ = self._getformat(PcfFontFile.PCF_BDF_ENCODINGS)
        first_column, last_column, first_row, last_row, _ = (read_u16(file.read(2)) for _ in range(5))
        self.indices: dict[int, int] = {
            row << 8 | column: read_u16(file.read(2))
            for row in range(first_row, last_row + 1)
            for column in range(first_column, last_column + 1)
        }
        return []

    def cells(self, cell: tuple[int, int], baseline: int, wanted: set[str], codec: str) -> Glyphs:
        metrics: list[tuple[int, ...]] = self._load_metrics()
        bitmaps: list[Image.Image] = self._load_bitmaps(metrics)
        glyphs: Glyphs = {}
        for character in wanted:
            code: int = (
                int.from_bytes(character.encode(codec, "ignore"), "big") & 0x7F7F if codec else ord(character)
            )
            index: int = self.indices.get(code, 0xFFFF)
            if index != 0xFFFF:
                _, _, left, _, advance, ascent, _, _ = metrics[index]
                glyphs[character] = Image.new("1", cell)
                # A glyph that would overhang the cell is moved into it.
                _, ink_top, _, ink_bottom = bitmaps[index].getbbox() or (0, 0, 0, 0)
                top: int = max(min(baseline - ascent, cell[1] - ink_bottom), -ink_top)
                glyphs[character].paste(bitmaps[index], (left + (cell[0] - advance) // 2, top))
        return glyphs


def pixel_font(pattern: str, size: int, baseline: int) -> tuple[Glyphs, Glyphs]:
    """Reads the GBK of a font whose outlines are whole pixels: its half-width and full-width glyphs."""
    path: Path = next(UPSTREAM.glob(pattern))
    mapped: dict[int, str] = TTFont(path).getBestCmap()
    font: ImageFont.FreeTypeFont = ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)
    half_width: Glyphs = {}
    full_width: Glyphs = {}
    for character in (character for character in GBK if ord(character) in mapped):
        advance: int = round(font.getlength(character))
        image: Image.Image = Image.new("L", (size, size))
        ImageDraw.Draw(image).text(((size - advance) // 2, baseline), character, 255, font, anchor="ls")
        (full_width if advance == size else half_width)[character] = image.convert(
            "1", dither=Image.Dither.NONE
        )
    return half_width, full_width


def degree_signs(cell: tuple[int, int], baseline: int) -> Glyphs:
    """℃ and ℉ at 5×7, which no source has so small."""
    glyphs: Glyphs = {}
    for character, rows in {"℃": "C0C01820202018", "℉": "C0C03820302020"}.items():
        glyphs[character] = Image.new("1", cell)
        glyphs[character].paste(
            Image.frombytes("1", (5, 7), bytes.fromhex(rows)), ((cell[0] - 5) // 2, baseline - 7)
        )
    return glyphs


def drop_twins(glyphs: Glyphs) -> None:
    """Of hanzi that share a bitmap, keeps the commonest. The build draws the others from outlines."""
    seen: set[bytes] = set()
    unified: set[str] = set(glyphs) & span("\u4e00", "\u9fff")
    for character in sorted(unified, key=lambda key: (key.encode("gb2312", "ignore") or b"\xff", key)):
        pixels: bytes = glyphs[character].tobytes()
        if pixels in seen:
            del glyphs[character]
        seen.add(pixels)


def write_bitmaps(*sources: Glyphs) -> None:
    """Writes one cell size. The first source that has ink for a character wins."""
    glyphs: Glyphs = {
        character: image
        for source in reversed(sources)
        for character, image in source.items()
        if image.getbbox() or character.isspace()
    }
    drop_twins(glyphs)
    width, height = next(iter(glyphs.values())).size
    lines: list[str] = [f"{ord(key):04X}:{glyphs[key].tobytes().hex().upper()}\n" for key in sorted(glyphs)]
    (DATA / f"bitmaps/{width}x{height}.hex").write_text("".join(lines))


def write_outlines(source: str, target: str, wanted: set[str], face: int = -1) -> set[str]:
    """Subsets an outline font and returns the wanted characters that it lacks."""
    font: TTFont = TTFont(FONTS / source, fontNumber=face, recalcTimestamp=False)
    options: subset.Options = subset.Options(
        hinting=False, layout_features=[], name_IDs=["*"], desubroutinize=True
    )
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "BASE", "FFTM", "VORG", "vhea", "vmtx"]
    subsetter: subset.Subsetter = subset.Subsetter(options)
    subsetter.populate(text="".join(wanted))
    subsetter.subset(font)
    font.save(DATA / "outlines" / target)
    return wanted - set(map(chr, font.getBestCmap()))


def main() -> None:
    for width, height, baseline, beyond_ascii in [
        (6, 8, 7, "5x8"),
        (8, 8, 7, "5x8"),
        (8, 10, 8, "6x10"),
        (8, 12, 9, "6x10"),
    ]:
        write_bitmaps(
            x11_font(f"clR{width}x{height}", (width, height), baseline, ASCII),
            x11_font(beyond_ascii, (width, height), baseline, NARROW),
            degree_signs((width, height), baseline),
        )
    for height, weight, baseline, gaps in [
        (12, "n", 10, "6x12"), (16, "n", 13, "8x13"), (20, "n", 16, "9x18"),
        (24, "b", 19, ""), (28, "b", 23, ""), (32, "n", 26, ""),
    ]:  # fmt: skip
        names: list[str] = [name for name in (f"ter-u{height}{weight}_unicode", gaps) if name]
        write_bitmaps(*(x11_font(name, (height // 2, height), baseline, NARROW) for name in names))

    half_width, full_width = pixel_font("package/files/fusion-pixel-*.woff", 12, 10)
    write_bitmaps(full_width, half_width, x11_font("6x12", (12, 12), 10, GBK))
    half_width, full_width = pixel_font("package/files/unifont-*.woff", 16, 14)
    # Unifont draws many symbols half-width, so GB2312's own come from a font made for it. Box
    # drawing is left out because the build stretches the 12-pixel set, which is complete.
    write_bitmaps(
        x11_font("gb16st", (16, 16), 14, GBK - HANZI - BOX_DRAWING, "gb2312"),
        full_width,
        {symbol: half_width[symbol] for symbol in set(half_width) - BOX_DRAWING},
    )

    # Droid gives these two the same outline, so they come from Noto with the symbols.
    hanzi: set[str] = HANZI - set("顂顇")
    missing: set[str] = write_outlines("truetype/droid/DroidSansFallbackFull.ttf", "hanzi.ttf", hanzi)
    missing = write_outlines(
        "opentype/noto/NotoSansCJK-Regular.ttc", "symbols.otf", GBK - hanzi | missing, face=2
    )
    write_outlines("truetype/dejavu/DejaVuSansMono.ttf", "latin.ttf", NARROW | missing)


if __name__ == "__main__":
    main()
