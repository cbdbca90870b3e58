"""Selections. Their names come from their content, so that a spec is the same every time."""

from dataclasses import dataclass

from mvgrammar.data.arrays import Json
from mvgrammar.spec.keys import Key
from mvgrammar.spec.legends import Legend
from mvgrammar.spec.text import digest

FADED = 0.1
BRUSH_LOOK: Json = {"fill": "#888", "fillOpacity": 0.12, "stroke": "#888"}
# The field that numbers parallel axes.
AXIS = "_axis"
# Whether the key is held that lets a map zoom and pan.
ZOOM_KEY = "event.ctrlKey||event.metaKey"
# Clicks on a legend pick a group or let it go, and leave a brush and a zoom as they are.
_OFF_LEGEND = "(!event.item||indexof(event.item.mark.name||'','_legend_')<0)"
CLEAR = f"dblclick[{_OFF_LEGEND}]"


@dataclass(frozen=True)
class Pick:
    """A click on the legend that picks out a group. A second click lets it go.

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

    @property
    def legend(self) -> str:
        """How Vega-Lite starts the names of the legend's marks."""
        return f"{self.key.name.replace(' ', '_')}_legend"

    def param(self) -> Json:
        picked = f"{self.name}['{self.key.name}']"
        # A click between an entry's symbol and its label lands on the group that holds them.
        level = "(isDefined(datum.value)?datum:item().items[0].items[0].datum).value"
        again = f"datum&&{picked}&&length({picked})==1&&{picked}[0]==={level}"
        # Vega-Lite would take a click on any other mark for one more on the last entry.
        entry = f"indexof(event.item.mark.name||'','{self.legend}_')==0"
        clicks = {"type": "click", "filter": f"!event.item||!event.item.datum||{entry}"}
        select = {"type": "point", "fields": [self.key.name], "toggle": f"event.shiftKey||{again}"}
        return {"name": self.name, "select": select, "bind": {"legend": clicks}}


@dataclass(frozen=True)
class Brush:
    """A drag in one panel that selects rows in all.

    Where a plain drag pans, the brush is `shifted`, and needs the Shift key. The `parallel` fields
    hold a row's place on each of several axes.
    """

    name: str
    shifted: bool = False
    parallel: tuple[str, ...] = ()

    def param(self, channels: list[str]) -> Json:
        # Without zoom, the wheel still scrolls the page.
        select = {"type": "interval", "encodings": channels, "zoom": False, "mark": BRUSH_LOOK}
        select |= dict.fromkeys(("on", "translate"), dragging(f"{self._held}&&{_OFF_LEGEND}"))
        return {"name": self.name, "select": select | {"clear": CLEAR}}

    @property
    def _held(self) -> str:
        """Whether a drag is the brush's, and doesn't pan."""
        return "event.shiftKey" if self.shifted else f"!({ZOOM_KEY})"

    @property
    def axis(self) -> str:
        """The selection that tells on which of several parallel axes the drag began."""
        return f"{self.name}_axis"

    def axis_params(self) -> tuple[Json, Json]:
        """For parallel axes: the range that a drag covers on y, and the axis where it began."""
        began = f"event.item&&event.item.datum&&isValid(event.item.datum.{AXIS})&&{self._held}"
        unseen = {"fillOpacity": 0, "strokeOpacity": 0}
        span = self.param(["y"])
        span["select"] |= {"on": dragging(began), "translate": False, "mark": unseen}
        axis = {"type": "point", "fields": [AXIS], "on": f"pointerdown[{began}]", "toggle": False}
        return span, {"name": self.axis, "select": axis | {"clear": CLEAR}}

    def test(self, empty: bool = True) -> Json:
        """Whether a row is selected. While nothing is, every row counts as `empty` says."""
        within: Json = {"param": self.name} if empty else {"param": self.name, "empty": False}
        tests = []
        for field in self.parallel:
            ends, axis = f"{self.name}.{field}", f"{self.axis}.{AXIS}"
            place = f"datum.{field}[{axis}[0]]"
            tests.append(
                f"{ends}&&{axis}&&datum.{field}&&isValid({place})&&inrange({place},{ends})"
            )
        return {"or": [within, *tests]} if tests else within


def dragging(condition: str) -> str:
    """The events of a drag that starts while this holds."""
    return f"[pointerdown[{condition}], window:pointerup] > window:pointermove!"


def idle_selection() -> Json:
    """A selection that nothing sets off.

    Only in a chart with some selection does Vega-Lite let the pointer through marks that have
    no tooltip, such as an ellipse, to the points beneath.
    """
    return {"name": "idle", "select": {"type": "point", "on": "click[false]", "clear": False}}


def fading(tests: list[Json], opacity: Json, faint: float = FADED) -> Json:
    """An opacity channel that is as given where all these tests hold, and faint elsewhere."""
    return {"condition": {**opacity, "test": {"and": tests}}, "value": faint}
