"""How files spell missing values, totals and booleans."""

import re
from dataclasses import dataclass
from typing import Any

from mvgrammar.data.arrays import Bools

# Only programs write these, so they are missing values among words too.
SURE_MISSING = r"|NaN|nan|NaT|NULL|<NA>|\\N|#(N/A|NV|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)"
# These are missing among numbers, dates, booleans and codes. Among words they are levels.
MISSING = SURE_MISSING + r"|(?i:n/?a|n\.a\.?|-?nan|null|nil|none|missing)|-{1,3}|[–—…?:]|\.{1,3}"

TOTAL = re.compile(r"(?i)((grand|row|column) )?(totals?|totale|totaal|sum|summe|gesamt):?")

# As R, Python, and spreadsheets in English, German, French, Spanish and Italian write them.
BOOLEANS = [
    ("true", "false"),
    ("wahr", "falsch"),
    ("vrai", "faux"),
    ("verdadero", "falso"),
    ("vero", "falso"),
]


@dataclass(frozen=True, eq=False)
class ParsedTexts:
    """A column's distinct texts as numbers or dates. `fits` marks those that could be read."""

    values: Any
    fits: Bools
