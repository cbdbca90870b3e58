"""Numbers as people write them: decimal commas, thousands, signs, percents and currencies."""

import re
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.arrays import Bools, Ints
from mvgrammar.data.files.grid import Texts, flags, matches
from mvgrammar.data.files.shapes import Shapes
from mvgrammar.data.files.spellings import ParsedTexts

PLAIN = r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|[-+]?(?i:inf|infinity)"

_UNIT = r"%|(?:US|R|A|C|NZ|HK)?\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|kr\.?|zł|Kč"
_GROUPED = r"[1-9]\d{{0,2}}(?:(?:{0}\d{{3}})+|(?: \d{{3}})+|(?:'\d{{3}})+|(?:{0}\d\d)+{0}\d{{3}})"
_NUMBERS = {
    mark: rf"[-+]?((\d+|{_GROUPED.format(re.escape(other))})(\{mark}\d*)?|\{mark}\d+)"
    r"([eE][-+]?\d+)?|[-+]?(?i:inf|infinity)"
    for mark, other in (".,", ",.")
}
_REWRITES = [
    ("[−–]", "-"),
    ("’", "'"),
    ("∞", "inf"),
    (rf"^([-+(]?) ?(?:{_UNIT}) ?", r"\1"),
    (rf" ?(?:{_UNIT})([-)]?)$", r"\1"),
    (r"^\(([\d.,' ]+)\)$", r"-\1"),
    (r"^([\d.,' ]*\d)-$", r"-\1"),
]


@dataclass(frozen=True, eq=False)
class Numerals:
    """A column's distinct texts, which may have signs of currency and percent.

    `fits` marks, for each decimal mark, the texts that are numbers with it.
    """

    shapes: Shapes
    fits: dict[str, Bools]
    exact: Bools

    @classmethod
    def of(cls, shapes: Shapes, exact: Bools) -> Self:
        bare = _bare(shapes.distinct)
        fits = {mark: matches(bare, form)[shapes.at] | exact for mark, form in _NUMBERS.items()}
        return cls(shapes, fits, exact)

    @property
    def texts(self) -> Texts:
        return self.shapes.texts

    @property
    def possible(self) -> Bools:
        return self.fits["."] | self.fits[","]

    def mark(self, counts: Ints) -> str | None:
        """The decimal mark that more of the cells need, if any of them needs one."""
        point, comma = self.fits["."], self.fits[","]
        points, commas = counts[point & ~comma].sum(), counts[comma & ~point].sum()
        return None if points + commas == 0 else "," if commas > points else "."

    def doubtful(self) -> str | None:
        """A text that the two marks read differently, as they do 1,234; one with a comma first."""
        both = self.fits["."] & self.fits[","] & ~self.exact
        bare = _bare(self.shapes.distinct)
        for mark in ",.":
            if (found := both & flags(pc.match_substring(bare, mark))[self.shapes.at]).any():
                return str(self.texts[int(np.argmax(found))])
        return None

    def read(self, mark: str, counts: Ints) -> ParsedTexts:
        """The numbers, spelled as Python does. Those in another unit than most don't fit."""
        fits = self.fits[mark]
        if mark == "." and fits.all() and self.shapes.match(PLAIN).all():  # nothing to rewrite
            return ParsedTexts(self.texts, fits)
        plain = pc.replace_substring_regex(
            _bare(self.texts), "[ ',]" if mark == "." else "[ '.]", ""
        )
        plain = pc.if_else(self.exact, self.texts, pc.replace_substring(plain, ",", "."))
        found = pc.extract_regex(self.texts, f"(?P<unit>{_UNIT})")
        if found.null_count < len(found):
            units = pc.struct_field(found, "unit").fill_null("").to_numpy(zero_copy_only=False)
            usual = max(dict.fromkeys(units), key=lambda u: counts[fits & (units == u)].sum())
            # A bare 5 among dollars is five dollars; among percents it could be 5% or 500%.
            free = self.exact | matches(plain, r"0+\.?0*") | ((units == "") & (usual != "%"))
            if usual == "" and len(set(units) - {""}) == 1 and "%" not in units:
                free[:] = True
            fits = fits & ((units == usual) | free)
            percents = fits & (units == "%")
            if percents.any():
                fits &= ~percents | matches(plain, r"[-+]?[\d.]+")
                hundredths = pc.replace_substring_regex(plain, r"^(.+)$", r"\1e-2")
                plain = pc.if_else(percents, hundredths, plain)
        return ParsedTexts(pc.if_else(fits, plain, pa.scalar(None, plain.type)), fits)


def _bare(texts: Texts) -> Texts:
    if matches(texts, r"[-+]?[\d.,]+").all():
        return texts
    texts = pc.utf8_normalize(texts, "NFKC")
    for pattern, replacement in _REWRITES:
        texts = pc.replace_substring_regex(texts, pattern, replacement)
    return texts


def as_numbers(plain: Texts, positions: Any) -> "np.ndarray | None":
    """The texts at these positions: integers if all are whole and present, else floats.

    None if digits would be lost.
    """
    shapes = Shapes.of(plain)
    if len(plain) and shapes.match(r"[-+]?\d+").all():
        if not positions.null_count:
            try:
                return np.array(pc.utf8_ltrim(plain, "+").cast(pa.int64()).take(positions))
            except pa.ArrowInvalid:
                return None
        if shapes.match(r"[-+]?\d{16,}").any():
            return None
    return np.array(plain.cast(pa.float64()).take(positions))
