"""How a language writes numbers and dates, in the form of d3's locales."""

import re
from contextvars import ContextVar
from dataclasses import dataclass

from mvgrammar.data.arrays import Json

_GROUPED = re.compile(r"\d{1,3}(?:,\d{3})+")


@dataclass(frozen=True, eq=False)
class Locale:
    name: str
    number: Json
    time: Json | None

    @property
    def config(self) -> Json:
        """For the numbers that Vega writes."""
        return {"number": self.number} | ({"time": self.time} if self.time else {})

    def written(self, text: str) -> str:
        """A number that is written the American way."""
        whole, point, rest = text.partition(".")
        whole = _GROUPED.sub(lambda found: self._grouped(found[0].replace(",", "")), whole)
        text = whole + self.number["decimal"] * bool(point) + rest
        text = text.replace("%", self.number.get("percent", "%"))
        before, after = self.number["currency"]
        text = re.sub(r"\$([^)]*)", lambda found: before + found[1] + after, text)
        return text.translate(dict(enumerate(self.number.get("numerals", ()), ord("0"))))

    def _grouped(self, digits: str) -> str:
        groups: list[str] = []
        while digits:
            size = self.number["grouping"][len(groups) % len(self.number["grouping"])]
            digits, groups = digits[:-size], [digits[-size:], *groups]
        return str(self.number["thousands"].join(groups))


# That of the chart that is being drawn. Without one, numbers and dates are American.
LOCALE: ContextVar[Locale | None] = ContextVar("locale", default=None)
