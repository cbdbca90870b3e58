"""Write mvgrammar/settings/widths.json from Liberation Sans, which has Arial's metrics.

Usage: python scripts/text_widths.py FOLDER_WITH_THE_FONTS
"""

import json
import sys
import unicodedata
from pathlib import Path

from PIL import ImageFont

# Latin, Greek and Cyrillic; punctuation, currency, arrows and mathematics.
CODES = [*range(0x20, 0x250), *range(0x370, 0x460), *range(0x2010, 0x2270)]


def widths(path: Path) -> dict[int, str]:
    """The font's characters, grouped by their width in thousandths of the font size."""
    font = ImageFont.truetype(path, 2048, layout_engine=ImageFont.Layout.BASIC)
    small = font.font_variant(size=24)
    absent = bytes(small.getmask("\uffff"))
    groups: dict[int, str] = {}
    for character in map(chr, CODES):
        visible = unicodedata.category(character) not in ("Cc", "Cf", "Cn", "Zl", "Zp")
        if visible and bytes(small.getmask(character)) != absent:
            width = round(font.getlength(character) / 2.048)
            groups[width] = groups.get(width, "") + character
    return dict(sorted(groups.items()))


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    table = {
        face.lower(): widths(folder / f"LiberationSans-{face}.ttf") for face in ("Regular", "Bold")
    }
    target = Path(__file__).parents[1] / "mvgrammar" / "settings" / "widths.json"
    target.write_text(json.dumps(table, ensure_ascii=False, indent=0) + "\n", encoding="utf-8")
