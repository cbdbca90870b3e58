"""Legends, and the pixels that Vega will give them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Ints, Json
from mvgrammar.layout.text import text_width, widest, wrap
from mvgrammar.settings import colors
from mvgrammar.settings.theme import theme
from mvgrammar.spec.italics import guide_styles
from mvgrammar.spec.keys import Key
from mvgrammar.spec.symbols import with_symbols_joined

_MOST_ROWS = 20
_TITLE_PADDING, _LABEL_OFFSET, _COLUMN_PADDING, _ROW_PADDING = 5, 4, 10, 2
_RAMP_LENGTH, _RAMP_THICKNESS, _TICK = 120, 12, 4


@dataclass(frozen=True, eq=False)
class Legend:
    """The keys of one column, by channel. With `room`, it lies level within so many pixels."""

    keys: dict[str, Key]
    room: float | None = None

    @classmethod
    def all_of(cls, keys: Iterable[Key]) -> list[Self]:
        """One column's colours and shapes share a legend, and keys that are alike have one."""
        groups: dict[object, dict[str, Key]] = {}
        for key in sorted(with_symbols_joined(keys), key=lambda key: key.channel != "color"):
            if key.legend is not None:
                same = (key.title, key.levels) if key.levels else (key.title, key.channel)
                other = groups.get(same, {}).get(key.channel, key)
                groups.setdefault(
                    same if other.scale == key.scale else (same, str(key.scale)), {}
                ).setdefault(key.channel, key)
        return [cls(group) for group in groups.values()]

    @property
    def key(self) -> Key:
        return next(iter(self.keys.values()))

    @property
    def identity(self) -> str:
        return str([(key.title, key.channel, key.scale) for key in self.keys.values()])

    def covers(self, other: "Legend") -> bool:
        """Whether it says all that the other does, as when that has only some of its levels."""

        def entries(legend: Legend) -> set[str]:
            return {
                str((key.title, channel, entry))
                for channel, key in legend.keys.items()
                for entry in (
                    zip(key.scale["domain"], key.scale["range"], strict=True)
                    if key.levels
                    else [key.scale]
                )
            }

        return entries(other) <= entries(self)

    def encoding(self, place: Json) -> Json:
        levels = self.key.scale["domain"] if self.key.levels else []
        legend = self._measured[0] | guide_styles([self.key.title], levels, levels) | place
        return {name: key.encoding(key.name, legend) for name, key in self.keys.items()}

    @property
    def size(self) -> tuple[float, float]:
        return self._measured[1:]

    @property
    def given(self) -> Json:
        """The Vega-Lite properties that its keys ask for."""
        return {name: v for key in self.keys.values() for name, v in (key.legend or {}).items()}

    @property
    def is_ramp(self) -> bool:
        return self.key.channel == "color" and not self.key.levels

    def ticks(self, left: float, top: float) -> list[Json]:
        """A ramp's tick marks, which Vega lacks, for the legend at this corner.

        They lie on the ramp: beside it, they would read as minus signs.
        """
        own = self._measured[0]
        lines = np.atleast_1d(own["title"] or []).tolist()
        if own.get("titleOrient") == "left":
            left += math.ceil(widest(lines, theme.heading, bold=True)) + own["titlePadding"]
        elif lines:
            top += (theme.heading + 2) * len(lines) - 2 + own["titlePadding"]
        length, far = own["gradientLength"], own["gradientThickness"]
        near, ticks = far - theme.scaled(_TICK), []
        inks = colors.ink_on(self.key.rgb(own["values"]))
        for at, ink in zip(self.key.shares(own["values"]) * length, inks, strict=True):
            ends = (
                (near, length - at, far, length - at) if self.room is None else (at, near, at, far)
            )
            x, y, x2, y2 = np.add(ends, [left, top] * 2).round(2).tolist()
            if 1 < at < length - 1:
                ticks.append({"x": x, "y": y, "x2": x2, "y2": y2, "color": ink})
        return ticks

    @cached_property
    def _measured(self) -> tuple[Json, float, float]:
        """Its Vega-Lite properties, width and height."""
        longest = theme.longest_name * 0.7 if self.room is None else self.room
        lines = wrap(self.key.title, longest, theme.heading, bold=True)
        wide = widest(lines, theme.heading, bold=True)
        high = (theme.heading + 2) * len(lines) - 2 + _TITLE_PADDING if wide else 0
        is_ramp = self.is_ramp
        body = self._gradient if is_ramp else self._symbols
        # A ramp fills its room, of which the outline takes a pixel.
        room = self.room and self.room - is_ramp
        own, width, height = body(room)
        if is_ramp and room is not None:
            # A shorter ramp may leave room for the title, and so save a line.
            beside = math.floor(room - wide - 2 * _TITLE_PADDING)
            if (shorter := body(beside))[1] <= beside >= theme.scaled(_RAMP_LENGTH / 2):
                own, width, height = shorter
        if self.room is not None and wide and wide + 2 * _TITLE_PADDING + width <= self.room:
            own |= {"titleOrient": "left", "titlePadding": 2 * _TITLE_PADDING}
            if is_ramp or height > 2 * theme.heading:
                own["titleAnchor"] = "start"
            width, height = wide + 2 * _TITLE_PADDING + width, max(height, theme.heading)
        else:
            # An upright ramp's top label may stand half above it.
            more = max(theme.text / 2 - _TITLE_PADDING, 0) * (is_ramp and self.room is None)
            own["titlePadding"] = _TITLE_PADDING + math.ceil(more)
            width, height = max(width, wide), high + height + more
        look = theme.guide_text | {
            "title": (lines if len(lines) > 1 else lines[0]) or None,
            "titleLimit": 0,
            "labelLimit": 0,
            "labelColor": theme.ink,
            "direction": "vertical" if self.room is None else "horizontal",
        }
        return look | self.given | own, width + 1, height + 1

    def _symbols(self, room: float | None) -> tuple[Json, float, float]:
        key, apart = self.key, round(theme.scaled(_COLUMN_PADDING))
        own: Json = {"symbolLimit": 0}
        if "opacity" not in self.keys:
            own["symbolOpacity"] = 1
        texts = key.scale["domain"] if key.levels else key.texts
        area = (
            max(key.scale["range"]) if key.channel == "size" else self.given.get("symbolSize", 100)
        )
        if key.channel != "size":
            area = own["symbolSize"] = round(area * theme.scaled(1) ** 2)
        side = max(
            math.ceil(math.sqrt(area) + self.given.get("symbolStrokeWidth", 1.5)), theme.text
        )
        widths = np.array([side + _LABEL_OFFSET + text_width(text, theme.text) for text in texts])

        def width(columns: int) -> float:
            rows = -(-len(texts) // columns)
            table = np.pad(widths, (0, rows * columns - len(texts)))
            each = (
                table.reshape(columns, rows).max(1)
                if room is None
                else table.reshape(rows, -1).max(0)
            )
            return float(np.ceil(each).sum() + apart * (columns - 1))

        if not len(texts):
            return own, 0, 0
        columns = -(-len(texts) // _MOST_ROWS)
        if key.ordered:
            columns = len(texts) if room is not None and width(len(texts)) <= room else 1
            if columns > 1 and key.edges is not None:
                # Numbers rise to the right, as they do to the top.
                own["values"] = texts[::-1]
        elif room is not None:
            columns = next((n for n in range(len(texts), 1, -1) if width(n) <= room), 1)
            # Rows of about one length look better than a full one and a stray.
            even = -(-len(texts) // -(-len(texts) // columns))
            columns = even if width(even) <= room else columns
        if columns > 1 or room is not None:
            own |= {"columns": columns, "columnPadding": apart}
        line = theme.text + 1 if self.given.get("symbolType") == "stroke" else side
        return own, width(columns), -(-len(texts) // columns) * (line + _ROW_PADDING)

    def _gradient(self, room: float | None) -> tuple[Json, float, float]:
        length, thickness = theme.scaled(_RAMP_LENGTH), round(theme.scaled(_RAMP_THICKNESS))
        widths = np.array([text_width(text, theme.text) for text in self.key.texts])
        own: Json = {"gradientThickness": thickness, "gradientOpacity": 1}
        depth = thickness + 2
        if room is None:
            return own | {"gradientLength": length}, depth + widths.max(initial=0), length
        values = np.asarray(self.given["values"])
        at = self.key.shares(values)
        kept = np.argsort(at)
        # Vega keeps a label at either end inside the ramp.
        before = np.select([at <= 1e-9, at >= 1 - 1e-9], [0, 1], 0.5) * widths

        def needed(some: Ints) -> float:
            gaps = (widths - before)[some[:-1]] + before[some[1:]] + 5
            return float((gaps / np.diff(at[some])).max(initial=0))

        if needed(kept) > room and len(kept) > 3:
            kept = kept[::2] if len(kept) % 2 else kept[[0, -1]]
            own["values"] = values[kept]
        length = math.ceil(max(min(length, math.floor(room)), needed(kept)))
        beyond = max([0, *(before - at * length)[kept]])
        beyond += max([0, *(widths - before - (1 - at) * length)[kept]])
        return own | {"gradientLength": length}, length + beyond, depth + theme.text
