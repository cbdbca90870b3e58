"""Selections. Their names come from their content, so that a spec is the same every time."""

from dataclasses import dataclass

from mvgrammar.data.arrays import Json
from mvgrammar.spec.keys import Key
from mvgrammar.spec.legends import Legend
from mvgrammar.spec.text import digest

FADED = 0.1


@dataclass(frozen=True)
class Pick:
    """A click on the legend that picks out a group.

    Joined charts with the same legend share the name, so one click picks in all of them.
    """

    key: Key

    @property
    def name(self) -> str:
        return f"pick_{digest(self.key.title, self.key.scale['domain'])}"

    def is_in(self, legend: Legend) -> bool:
        return any(
            (key.title, key.scale) == (self.key.title, self.key.scale)
            for key in legend.keys.values()
        )

    def param(self) -> Json:
        select = {"type": "point", "fields": [self.key.name]}
        return {"name": self.name, "select": select, "bind": "legend"}


@dataclass(frozen=True)
class Brush:
    """A drag in one panel that selects rows in all. `content` tells its rows from others'.

    Where a plain drag pans, the brush is `shifted`, and needs the Shift key.
    """

    content: str
    shifted: bool = False

    @property
    def name(self) -> str:
        return f"brush_{self.content}"

    def param(self, channels: list[str]) -> Json:
        look = {"fill": "#888", "fillOpacity": 0.12, "stroke": "#888"}
        # Without zoom, the wheel still scrolls the page.
        select = {"type": "interval", "encodings": channels, "zoom": False, "mark": look}
        if self.shifted:
            select |= dict.fromkeys(("on", "translate"), dragging("event.shiftKey"))
        return {"name": self.name, "select": select}


def dragging(condition: str) -> str:
    """The events of a drag that starts while this holds."""
    return f"[pointerdown[{condition}], window:pointerup] > window:pointermove!"


def idle_selection() -> Json:
    """A selection that nothing sets off.

    Only in a chart with some selection does Vega-Lite let the pointer through marks that have
    no tooltip, such as an ellipse, to the points beneath.
    """
    return {"name": "idle", "select": {"type": "point", "on": "click[false]", "clear": False}}


def fading(selections: list[str], opacity: Json) -> Json:
    """An opacity channel that is as given within all these selections, and faint outside."""
    inside = {"and": [{"param": name} for name in selections]}
    return {"condition": {**opacity, "test": inside}, "value": FADED}
