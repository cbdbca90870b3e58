"""Sliders, and marks that follow them in the browser."""

from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Floats, Json
from mvgrammar.layout.camera import Camera
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.ticks import tick_format
from mvgrammar.settings.theme import theme
from mvgrammar.spec.marks import Formula, Mark
from mvgrammar.spec.text import digest


@dataclass(frozen=True)
class Slider:
    """A range input below the chart. `label` must be our own words."""

    label: str
    low: float
    high: float
    step: float
    start: float

    @property
    def name(self) -> str:
        return f"slider_{digest(self)}"

    def param(self) -> alt.VariableParameter:
        bind = alt.BindRange(
            "range", min=self.low, max=self.high, step=self.step, name=f"{self.label} "
        )
        return alt.VariableParameter(name=self.name, value=self.start, bind=bind)


@dataclass(frozen=True)
class Morph:
    """A slider that moves a picture from its `start` frame to its `end` frame, of one size."""

    label: str
    start: Frame
    end: Frame

    @property
    def slider(self) -> Slider:
        return Slider(self.label, 0, 1, 0.01, 0)

    def between(self, first: Floats, last: Floats, stage: float) -> Formula:
        """A property that goes from one value to another. Its values are those at `stage`."""
        inputs = (first.round(1), last.round(1))
        return Formula(
            first + stage * (last - first), f"lerp([{{0}},{{1}}],{self.slider.name})", inputs
        )

    def position(self, along: int, first: Floats, last: Floats, stage: float) -> Formula:
        """A position between two frames' data values, in the units of the start frame."""
        pixels = self.start.to_pixels(first, first)[along], self.end.to_pixels(last, last)[along]
        moving = self.between(*pixels, stage)
        origin, unit = (float(self.start.to_data(p, p)[along]) for p in (0, 1))
        template = f"{origin:.9g}+{unit - origin:.9g}*{moving.template}".replace("+-", "-")
        return Formula(
            self.start.to_data(moving.values, moving.values)[along], template, moving.inputs
        )

    def only_near(self, stage: float, mark: Mark, within: float) -> Mark:
        """The mark, drawn only while the slider is this near to a value."""
        name = self.slider.name
        test = {"filter": f"{name}>={stage - within:g}&&{name}<{stage + within:g}"}
        return mark.changed(unit={"transform": [test, *mark.unit.get("transform", ())]})

    def axis_style(self, along: int, first: Floats, last: Floats) -> Json:
        """Each end's own ticks, and none in between, where the picture has no scale."""
        at = self.start.to_data(*[self.end.to_pixels(last, last)[along]] * 2)[along]
        slope, offset = np.polyfit(at, last, 1) if len(last) > 1 else (0.0, last.sum())
        name, lists = self.slider.name, [[float(f"{v:.9g}") for v in vs] for vs in (first, at)]
        value = f"datum.value*{slope:.9g}+({offset:.9g})"
        return {
            "values": {"expr": f"{name}==0?{lists[0]}:{name}==1?{lists[1]}:[]"},
            "labelExpr": f"{name}==0?datum.label:format({value},'{tick_format(last)}')",
            # The title stays where it is, whatever the labels.
            **dict.fromkeys(
                ("minExtent", "maxExtent"), round(theme.scaled(32 if along else 11)) + 6
            ),
        }


@dataclass(frozen=True)
class Turntable:
    """Two sliders that turn and tilt a box of these half sides, in pixels, about its middle."""

    camera: Camera
    half_sides: tuple[float, ...]

    @property
    def _name(self) -> str:
        # Streamlit renames "view_<hex>", but not within expressions.
        return f"camera_{digest(self.camera, [round(side) for side in self.half_sides])}"

    def params(self) -> list[Any]:
        turn = Slider("Turn", -180, 180, 1, self.camera.turn)
        tilt = Slider("Tilt", -90, 90, 1, self.camera.tilt)
        cos, sin = (f"{f}({turn.name}*PI/180)" for f in ("cos", "sin"))
        cos_tilt, sin_tilt = (f"{f}({tilt.name}*PI/180)" for f in ("cos", "sin"))
        rows = [
            [cos, "0", f"-{sin}"],
            [f"-{sin}*{sin_tilt}", cos_tilt, f"-{cos}*{sin_tilt}"],
            [f"{sin}*{cos_tilt}", sin_tilt, f"{cos}*{cos_tilt}"],
        ]
        matrix = "[" + ",".join(f"[{','.join(row)}]" for row in rows) + "]"
        # The box shrinks where it would outgrow the room that it has at first.
        room = self.camera.reach(np.array(self.half_sides)) + 6
        needs = [
            "+".join(
                f"abs({self._name}[{row}][{k}])*{side:.1f}"
                for k, side in enumerate(self.half_sides)
            )
            for row in (0, 1)
        ]
        zoom = f"min(1,{room[0]:.1f}/({needs[0]}),{room[1]:.1f}/({needs[1]}))"
        return [
            turn.param(),
            tilt.param(),
            alt.VariableParameter(name=self._name, expr=matrix),
            alt.VariableParameter(name=f"{self._name}_zoom", expr=zoom),
            *(
                alt.VariableParameter(name=f"{self._name}_{name}", expr=expression)
                for name, expression in self._edges(cos, sin, tilt.name).items()
            ),
        ]

    def _edges(self, cos: str, sin: str, tilt: str) -> dict[str, str]:
        """`Camera.edge` for any view, with the share of each axis's length that is seen."""
        across, up = ([f"{self._name}[{row}][{k}]" for k in range(3)] for row in (0, 1))
        # From below, the far edges are the lowest. Of two that are level, we take the right one.
        near = [f"{f}*({tilt}<0?-1:1)+{across[k]}/1e6>0?1:-1" for k, f in ((0, sin), (2, cos))]
        left = [f"{across[k]}>1e-9?-1:1" for k in (0, 2)]
        found = {
            "sides0": f"[1,-1,{near[1]}]",
            "sides1": f"[{left[0]},1,{left[1]}]",
            "sides2": f"[{near[0]},-1,1]",
            "out1": f"[-1,0,{up[1]}]",
        }
        for axis, other in ((0, 2), (2, 0)):
            seen = f"max(hypot({across[axis]},{up[axis]}),1e-9)"
            side = f"{self._name}_sides{axis}[{other}]"
            away = f"{up[axis]}*{side}*{across[other]}-{across[axis]}*({side}*{up[other]}-{up[1]})"
            way = f"({away}>0?1:-1)/{seen}"
            found[f"out{axis}"] = f"[{way}*{up[axis]},-{way}*{across[axis]},{seen}]"
        return found

    def _sum(self, row: int, ruler: int | None = None) -> str:
        sides = [f"*{self._name}_sides{ruler}[{k}]" * (ruler is not None) for k in range(3)]
        return f"({'+'.join(f'{self._name}[{row}][{k}]*{{{k}}}{sides[k]}' for k in range(3))})"

    def _formula(self, values: Floats, template: str, points: Floats) -> Formula:
        return Formula(values, template, tuple(points.round(1).T))

    def position(self, along: int, points: Floats) -> Formula:
        """Where points of the world are on the screen, in pixels from its middle."""
        template = f"{self._name}_zoom*{self._sum(along)}"
        return self._formula(points @ self.camera.matrix[along], template, points)

    def on_ruler(
        self, axis: int, places: ArrayLike, gap: float = 0, halves: ArrayLike = (0, 0)
    ) -> list[Formula]:
        """The x and y of `places` on an axis's ruler, which keeps to the box's outline.

        Boxes whose sides are twice these `halves` stand a `gap` outside it.
        """
        points = np.where(np.arange(3) == axis, np.reshape(places, (-1, 1)), self.half_sides)
        halves = np.broadcast_to(halves, (len(points), 2))
        sides, outwards = self.camera.edge(axis)
        seen = (points * sides) @ self.camera.matrix[:2].T
        seen += np.outer(gap + halves @ np.abs(outwards), outwards)
        out = f"{self._name}_out{axis}"
        step = f"({gap:.1f}+abs({out}[0])*{{3}}+abs({out}[1])*{{4}})"
        return [
            self._formula(
                seen[:, along],
                f"{self._name}_zoom*{self._sum(along, axis)}+{out}[{along}]*{step}",
                np.column_stack([points, halves]),
            )
            for along in (0, 1)
        ]

    def slope(self, axis: int) -> Formula:
        """The angle of text that runs along an axis's ruler."""
        across, up = self.camera.matrix[:2, axis]
        now = f"-atan({self._name}[1][{axis}]/({self._name}[0][{axis}]||1e-9))*180/PI"
        return Formula(-np.degrees(np.arctan([up / (across or 1e-9)])), now, ())

    def while_seen(self, axis: int, share: float) -> Json:
        """For a mark's `unit`: draw it only while this share of an axis's length is seen."""
        return {
            "transform": [{"filter": f"{self._name}_zoom*{self._name}_out{axis}[2]>{share:.2f}"}]
        }

    def by_depth(self, points: Floats, far: float, near: float) -> Formula:
        """A property that grows from the back of the box to its front."""
        middle, rate = (far + near) / 2, (near - far) / 2 / float(np.linalg.norm(self.half_sides))
        values = middle + rate * points @ self.camera.matrix[2]
        return self._formula(values, f"{middle:.4g}+{rate:.4g}*{self._sum(2)}", points)

    def heading(self, directions: Floats) -> Formula:
        """The angle of an arrowhead that points this way."""
        values = np.degrees(np.arctan2(*(directions @ self.camera.matrix[:2].T).T))
        return self._formula(values, f"atan2({self._sum(0)},{self._sum(1)})*180/PI", directions)
