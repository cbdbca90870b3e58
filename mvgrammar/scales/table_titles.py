"""The titles that a table gives its columns, made short enough for a list of names."""

from collections.abc import Hashable, Mapping, Sequence

from mvgrammar.data.text import text_of
from mvgrammar.data.titles import grid_items
from mvgrammar.layout.text import text_width, wrap
from mvgrammar.settings.theme import theme

# The longest title in a list, in letters' heights, and as a share of the paper's width.
_LONGEST, _MOST_OF_PAPER = 20, 0.55
_MOST_SPELLED_OUT = 30


class TableTitles:
    """What a list leaves out of a title goes to the `notes`. `paper` is the picture's width."""

    def __init__(self, titles: Mapping[Hashable, str | None], paper: float | None = None) -> None:
        self.whole = {text_of(name): text for name, text in titles.items() if text}
        self._items, self._paper = grid_items(self.whole), paper
        # The items that the chart names without their stems, by stem.
        self._stems: dict[str, dict[str, None]] = {}
        # The titles for which it shows the columns' names.
        self._replaced: dict[str, str] = {}

    def listed(self, name: str, share: float = 1) -> str:
        """A column's title without its grid's stem or, if still too long, the column's name.

        A question cut short says less than a name that a note spells out. The title may take a
        `share` of the usual room.
        """
        item = self._items.get(name)
        text = self.whole.get(name, name) if item is None else item.text
        room = share * min(_LONGEST * theme.text, _MOST_OF_PAPER * (self._paper or float("inf")))
        if name in self.whole and text_width(text, theme.text) > max(
            room, text_width(name, theme.text)
        ):
            self._replaced[name], text = text, name
        if item is not None:
            self._stems.setdefault(item.stem, {})[text] = None
        return text

    def abreast(self, names: Sequence[Hashable]) -> None:
        """Shorten the titles that would take over three lines, side by side on the paper."""
        if self._paper is None:
            return
        room = 0.8 * self._paper / len(names)
        for name in (name for name in map(text_of, names) if name in self.whole):
            if "…" in wrap(self.whole[name], room, theme.text, bold=True)[-1]:
                self.whole[name] = self.listed(name, share=0.5)

    @property
    def notes(self) -> list[str]:
        notes = [f"“{stem}”: {_some(list(items))}." for stem, items in self._stems.items()]
        if len(self._replaced) > _MOST_SPELLED_OUT:
            return [*notes, "Variables with long labels go by their columns' names."]
        order = (name for name in self.whole if name in self._replaced)
        return [*notes, *(f"{name}: “{self._replaced[name]}”." for name in order)]


def _some(texts: list[str]) -> str:
    return "; ".join(texts if len(texts) <= 3 else [*texts[:2], f"and {len(texts) - 2} more"])
