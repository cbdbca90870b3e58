"""What a chart keeps, so that it can be drawn again."""

import pickle
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self, TypeAlias

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.render.figure import Figure
from mvgrammar.render.paper import Paper
from mvgrammar.spec.controls import Controls
from mvgrammar.spec.linking import Link, Selectable

Change: TypeAlias = Callable[[Figure[Any]], Figure[Any]]


@dataclass(frozen=True, eq=False, repr=False)
class Recipe:
    """`redraw` gives the chart anew, with a change to its figure or to those of all its parts.

    A chart of several `parts` has a `plan` for them, and a `config` for those that are plain.
    A brush finds its rows by what is `selectable`. One that is `pixelated` has rasters or cells on
    a screen's pixels, and is drawn again for a printer's.
    `ranges` are those of its axes of numbers, and `locales` those of its parts.
    The last three fields tell what we drew from what the user has added since.
    """

    redraw: Callable[[Change], Any] | None
    figure: Figure[Any] | None = None
    background: str | None = None
    paper: Paper = field(default_factory=Paper)
    parts: Sequence[Any] = ()
    plan: Any = None
    config: Json = field(default_factory=dict)
    selectable: Sequence[Selectable] = ()
    # Gives the chart with a link, sooner than `redraw` would.
    relink: Callable[[Link], Any] | None = None
    # The picture's pixels, as it was laid out.
    size: Floats | None = None
    # The same across, which is known of joined charts too.
    width: int = 0
    controls: Sequence[Controls] = ()
    pixelated: bool = False
    locales: Sequence[str | None] = ()
    ranges: Mapping[str, Sequence[float]] = field(default_factory=dict)
    words: Json = field(default_factory=dict)
    params: Sequence[str] = ()
    selections: Sequence[Any] = ()

    def __eq__(self, other: object) -> bool:
        """Charts are equal if their specs are."""
        return isinstance(other, Recipe)

    def __hash__(self) -> int:
        return 0

    def __repr__(self) -> str:
        return "..."

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """A chart can always be pickled. If its layers or table can't, it loses them."""
        fields = vars(self) | {"relink": None}
        try:
            return _unpickled, (pickle.dumps(fields),)
        except (pickle.PicklingError, AttributeError, TypeError):
            fields |= dict.fromkeys(("redraw", "figure"))
            fields |= dict.fromkeys(("parts", "selectable", "controls"), ())
            return _unpickled, (pickle.dumps(fields),)


def _unpickled(fields: bytes) -> Recipe:
    return Recipe(**pickle.loads(fields))
