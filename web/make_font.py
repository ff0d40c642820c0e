"""Makes the two font files of web/site/ from DejaVu.

Run it again when the stepper gets a new sign. It needs fonttools and brotli:

    python3 web/make_font.py FOLDER_OF_THE_DEJAVU_FILES

The font is DejaVu Sans Mono, cut down to the signs that a term or a screen may have. A
sign which that font lacks is taken from DejaVu Sans and fitted to one cell.
"""

import sys
from pathlib import Path

from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.subset import Options, Subsetter
from fontTools.ttLib import TTFont

PROJECT = Path(__file__).resolve().parent.parent
FAMILY = "Cutstep Mono"

# A user's names and forms may have these: Latin, accents, Greek, punctuation with
# subscripts, arrows with operators, box lines with shapes, and brackets.
BLOCKS = [
    range(0x20, 0x180),
    range(0x300, 0x400),
    range(0x2010, 0x20A0),
    range(0x2190, 0x2300),
    range(0x2500, 0x2600),
    range(0x27E6, 0x27EC),
]

# No DejaVu font has the script D of a derivation, so a slanted D stands for it.
SCRIPT_D = 0x1D49F
SLANT = 0.25


def signs_of_the_program() -> set[int]:
    """The code point of each sign in the source and the samples, less those of tests."""
    files = [*(PROJECT / "src").rglob("*"), *(PROJECT / "samples").rglob("*")]
    texts = [file for file in files if file.is_file() and "tests" not in str(file)]
    return {ord(sign) for file in texts for sign in file.read_text(encoding="utf-8")}


def add_glyph(font: TTFont, code: int, donor: TTFont, name: str, slant: float) -> None:
    """Copies the donor's glyph of this name, narrowed and centred to fill one cell."""
    cell, _ = font["hmtx"]["zero"]
    width, _ = donor["hmtx"][name]
    scale = min(1, cell / max(width, 1))
    left = (cell - width * scale) / 2 - slant * cell / 2
    outline = DecomposingRecordingPen(donor.getGlyphSet())
    donor.getGlyphSet()[name].draw(outline)
    pen = TTGlyphPen(None)
    outline.replay(TransformPen(pen, (scale, 0, slant, 1, left, 0)))
    glyph = pen.glyph()
    glyph.recalcBounds(font["glyf"])
    new_name = f"added{code:X}"
    font["glyf"][new_name] = glyph
    font["hmtx"][new_name] = (cell, getattr(glyph, "xMin", 0))
    for table in font["cmap"].tables:
        if table.isUnicode() and (code <= 0xFFFF or table.format == 12):
            table.cmap[code] = new_name


def make(folder: Path, suffix: str, style: str) -> None:
    font = TTFont(folder / f"DejaVuSansMono{suffix}.ttf", recalcTimestamp=False)
    donor = TTFont(folder / f"DejaVuSans{suffix}.ttf")
    wanted = signs_of_the_program().union(*BLOCKS)
    font.ensureDecompiled()
    for code in sorted(wanted - set(font.getBestCmap())):
        if code in donor.getBestCmap():
            add_glyph(font, code, donor, donor.getBestCmap()[code], 0)
    add_glyph(font, SCRIPT_D, font, "D", SLANT)
    font.setGlyphOrder(font["glyf"].glyphOrder)

    # The font's own table puts an accent beside a Greek letter. Without that table, a
    # browser puts each accent over its letter.
    del font["GPOS"]
    subsetter = Subsetter(Options(hinting=False, layout_features=[]))
    subsetter.populate(unicodes=wanted)
    subsetter.subset(font)
    # DejaVu's licence asks that a changed font has another name.
    for record in font["name"].names:
        if record.nameID in (1, 3, 4, 6):
            record.string = FAMILY.replace(" ", "") + suffix
    font.flavor = "woff2"
    font.save(PROJECT / "web" / "site" / f"{style}.woff2")

    lacking = signs_of_the_program() - set(font.getBestCmap())
    shown = "".join(chr(code) for code in sorted(lacking) if chr(code).isprintable())
    print(f"{style}.woff2 lacks these signs of the program: {shown}")


if __name__ == "__main__":
    make(Path(sys.argv[1]), "", "regular")
    make(Path(sys.argv[1]), "-Bold", "bold")
