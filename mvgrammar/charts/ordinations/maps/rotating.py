"""A biplot of three axes, which sliders turn.

Layers draw the opening view as they would any plane. Each spot that they draw at is then traced
back to the row, variable or origin that it shows, which lets the browser project it anew.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from mvgrammar.analysis.moments import mean
from mvgrammar.analysis.ordinations.results.space import Space
from mvgrammar.analysis.summaries.flats import box_edges
from mvgrammar.charts.ordinations.maps.scene import Scene, components_of
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError
from mvgrammar.data.formats import numeral
from mvgrammar.layers.core.drawing import drawing_of, view_of
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.core.tooltips import asked_tooltip
from mvgrammar.layers.rows.points import Points
from mvgrammar.layers.summaries.flats import Solid, segments, spots
from mvgrammar.layers.variables.arrows import Arrows, arrows_in, suited_stretch
from mvgrammar.layout.camera import Camera
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import shorten, text_width
from mvgrammar.layout.ticks import tick_texts, ticks
from mvgrammar.render.coordinates import Fixed
from mvgrammar.render.figure import Page, Plan
from mvgrammar.scales.columns import plain
from mvgrammar.settings.theme import theme
from mvgrammar.spec.canvas import Canvas
from mvgrammar.spec.keys import Key
from mvgrammar.spec.marks import Mark
from mvgrammar.spec.sliders import Turntable
from mvgrammar.spec.values import significant

MOST_ROWS = 20_000
_MOST_SHADOWS = 1000
_MARGIN = np.array([48, 38])  # pixels around the box, for its ticks and titles
_SCREEN = ("\0x", "\0y")  # names for the opening view's axes that no column has


def rotating(scene: Scene, space: Space, page: Page) -> Plan:
    scene = scene.on(page)
    _check(scene, space)
    margin = _MARGIN * theme.scaled(1)
    columns, notes = _stretched(scene, space)
    world = _World.around(scene, space, columns)
    room = np.array(page.size(560, 480)) / 2
    camera = Camera.best_for(world.place(space.rows))
    fitting = np.maximum(room - margin, room / 3) / camera.reach(world.half_sides)[:2]
    world = replace(world, units=world.units * fitting.min())
    needed = np.ceil(2 * (camera.reach(world.half_sides)[:2] + margin).round(6))
    width, height = round(page.width or needed[0]), round(page.height or needed[1])
    frame = Frame((-width / 2, width / 2), (-height / 2, height / 2), width, height)
    x, y = (
        plain(name, v) for name, v in zip(_SCREEN, _seen(space.rows, world, camera).T, strict=True)
    )
    vectors = replace(space.vectors, coordinates=_seen(columns, world, camera), stretch=1.0)
    panel = scene.panel(x, y, replace(space, vectors=vectors), page.scales)
    if not np.allclose(world.units, world.units[0]):
        notes.append("Each axis has its own scale.")
    sheet = replace(scene.sheet(space, panel), lead=[*map(str, space.notes), *notes])
    return Plan([panel], _Turning(frame, scene, space, columns, world, camera), sheet)


@dataclass(frozen=True, eq=False)
class _Turning(Fixed):
    """A box that sliders turn. The variables are drawn at the `columns`."""

    scene: Scene
    space: Space
    columns: Floats
    world: "_World"
    camera: Camera

    def canvas(self, panel: Panel, frame: Frame) -> Canvas:
        scene, space, world, camera = self.scene, self.space, self.world, self.camera
        drawn: list[Mark | str | Key] = [*_stage(space, world)]
        for layer in panel.layers:
            if isinstance(layer, Solid):
                built = layer.build(space, scene.solution.weights, world.low, world.high)
                drawn += [
                    layer.restyled(item) if isinstance(item, Mark) else item for item in built
                ]
        drawn += _traced(
            panel, space, self.columns, partial(_seen, world=world, camera=camera), frame
        )
        table = Turntable(camera, tuple(world.half_sides.tolist()))
        turning = [
            _turning(item, world, table) if isinstance(item, Mark) else item for item in drawn
        ]
        titles = (each.title for each in components_of(space, panel.scales, fixed=True))
        for axis, title in enumerate(titles):
            turning[1:1] = _ruler(table, world, axis, title, scene.solution.method.measured)
        return Canvas(frame, turning, is_map=True, params=table.params())


def _check(scene: Scene, space: Space) -> None:
    for layer in scene.layers:
        if not layer.turns:
            raise DataError(
                f"{type(layer).__name__} can't be turned. With three components, use Points, "
                "Labels, Arrows, Centroids, PrincipalLine and Plane."
            )
        if getattr(layer, "data", None) is not None:
            raise DataError("A layer's own data can't be turned. Draw two components.")
    if len(space.rows) > MOST_ROWS:
        raise DataError(
            f"A biplot of three components draws every row, and {len(space.rows):,} is past its "
            f"limit of {MOST_ROWS:,}. Fit a sample, or use mv.pairs(fit)."
        )


def _stretched(scene: Scene, space: Space) -> tuple[Floats, list[str]]:
    """Where the variables are drawn, and a note if that is not where they are."""
    vectors = space.vectors
    arrows = arrows_in(scene.layers, vectors)
    if not arrows:
        return vectors.coordinates, []
    chosen = np.concatenate(arrows)
    tips = vectors.coordinates[chosen[~vectors.as_points[chosen]]]
    stretch = vectors.stretch or suited_stretch(space.rows, tips)
    note = f"Arrows are drawn {numeral(stretch, 'g')} times their length."
    return vectors.stretched(stretch), [note] if stretch != 1 else []


@dataclass(frozen=True, eq=False)
class _World:
    """The box around the data, and how its axes stand in a space of pixels.

    `units` are pixels per data unit. The rows of `stance` are the directions of the data's axes.
    """

    low: Floats
    high: Floats
    units: Floats
    stance: Floats

    @classmethod
    def around(cls, scene: Scene, space: Space, columns: Floats) -> Self:
        held = [space.rows]
        for layer in scene.layers:
            if isinstance(layer, Arrows):
                held += [columns[layer.chosen(space.vectors)[0]], np.zeros((1, 3))]
            elif getattr(layer, "side", None) == "columns":
                held.append(columns)
        low, high = np.vstack(held).min(axis=0), np.vstack(held).max(axis=0)
        sides = high - low
        given = scene.solution.method.given
        # Raw columns may be in any units. All else is a map, with one unit for all axes.
        if given and not len(space.vectors) and sides.max() > 4 * sides.min():
            sides = np.where(sides > 0, sides, 1.0)
            units = 1 / sides
        else:
            sides = np.maximum(sides, (sides.max() or 1) / 3)
            units = np.full(3, 1 / sides.max())
        # A third raw column is usually a response, and stands upright. A third component is the
        # least, and goes into the depth.
        stance = [[1, 0, 0], [0, 0, -1], [0, 1, 0]] if given else np.eye(3)
        middle = (low + high) / 2
        return cls(
            middle - 0.53 * sides, middle + 0.53 * sides, units, np.array(stance, dtype=float)
        )

    def place(self, points: Floats) -> Floats:
        return np.asarray((points - (self.low + self.high) / 2) * self.units @ self.stance)

    @property
    def half_sides(self) -> Floats:
        return np.abs(self.place(self.high))


def _stage(space: Space, world: _World) -> Iterable[Mark]:
    """The box, and the rows' shadows on its floor."""
    yield segments(*box_edges(world.low, world.high), color=theme.faint, strokeWidth=0.8)
    if len(space.rows) <= _MOST_SHADOWS:
        shadows = np.where(world.stance[:, 1] > 0, world.low, space.rows)
        yield spots("point", shadows, size=10, color=theme.line, opacity=0.25)


def _ruler(
    table: Turntable, world: _World, axis: int, title: str, measured: bool
) -> Iterable[Mark]:
    """An edge with one axis's ticks and title, which go when it is seen end on."""
    along = int(np.argmax(np.abs(world.stance[axis])))
    half = table.half_sides[along]
    seen = float(np.linalg.norm(table.camera.matrix[:2, along]))
    (x, y), (x2, y2) = table.on_ruler(along, -half), table.on_ruler(along, half)
    yield Mark("rule", x=x, y=y, x2=x2, y2=y2, color=theme.line)
    title = shorten(title, max(2 * half * seen, theme.scaled(120)), theme.heading)
    least, gap, sizes = text_width(title, theme.heading) / (2 * half), theme.scaled(5), np.zeros(2)
    if measured:
        values = ticks(world.low[axis], world.high[axis], 2 * half * seen, spacing=theme.scaled(50))
        places = world.place(np.where(np.arange(3) == axis, values[:, None], 0))[:, along]
        texts = np.array(tick_texts(values))
        halves = np.array([(text_width(text, theme.small), theme.small) for text in texts]) / 2
        sizes = halves.max(axis=0)
        least = max(least, (2 * np.hypot(*sizes) + 2) / np.abs(np.diff(places)).min(initial=half))
    unit = table.while_seen(along, min(least, 0.9 * seen))
    if measured:
        x, y = table.on_ruler(along, places)
        yield Mark("point", x=x, y=y, size=8, color=theme.line, unit=unit)
        x, y = table.on_ruler(along, places, gap, halves)
        yield Mark("text", x=x, y=y, text=texts, fontSize=theme.small, color=theme.muted, unit=unit)
    x, y = table.on_ruler(along, 0, 2 * gap + theme.heading / 2, 2 * sizes)
    angle = table.slope(along)
    yield Mark("text", x=x, y=y, text=title, fontSize=theme.heading, angle=angle, unit=unit)


def _seen(points: Floats, world: _World, camera: Camera) -> Floats:
    """As the opening view shows them, from the origin, where arrows start."""
    return np.asarray(points * world.units @ world.stance @ camera.matrix[:2].T)


def _traced(
    panel: Panel, space: Space, columns: Floats, seen: Callable[[Floats], Floats], frame: Frame
) -> Iterable[Mark | str | Key]:
    """The flat layers' marks, with the three coordinates of all that they show."""
    from scipy.spatial import KDTree

    flat = [
        replace(own, raster=False) if isinstance(own, Points) else own
        for own in panel.layers
        if not isinstance(own, Solid)
    ]
    views = [view_of(layer, panel) for layer in flat]
    # A layer may have only some of the rows.
    scores = [space.rows[np.isin(panel.rows.kept, view.rows.kept)] for view in views]
    means = [
        mean(rows[g.rows], g.weights)
        for view, rows in zip(views, scores, strict=True)
        for g in view.groups()
    ]
    known = np.vstack([space.rows, columns, *means, np.zeros(3)])
    truth = np.vstack([space.rows, space.vectors.coordinates, *means, np.zeros(3)])
    tree, scales = KDTree(seen(known)), panel.scales
    components = components_of(space, scales, fixed=True)
    for layer in flat:
        drawing = drawing_of(layer, panel, frame)
        for mark in drawing:
            if not isinstance(mark, Mark):
                yield mark if isinstance(mark, Key) else str(mark)
                continue
            changes: dict[str, Floats] = {}
            tooltip = [entry for entry in mark.tooltip if entry[0] not in _SCREEN]
            for end in ("2", "") if "x2" in mark.properties else ("",):
                _, found = tree.query(
                    np.column_stack([mark.array(f"x{end}"), mark.array(f"y{end}")])
                )
                changes |= {
                    f"{name}{end}": v for name, v in zip("xyz", known[found].T, strict=True)
                }
            if tooltip:
                axes = zip(components, truth[found].T, strict=True)
                computed = {axis.name: (axis.title, significant(values)) for axis, values in axes}
                if scales.tooltip is not None and (mark.of_rows or mark.rows is not None):
                    rows = panel.rows if mark.rows is None else replace(panel.rows, kept=mark.rows)
                    tooltip = asked_tooltip(rows, scales, computed)
                else:
                    tooltip += [
                        entry for name, entry in computed.items() if name not in dict(tooltip)
                    ]
            yield mark.changed(tooltip=tooltip, **changes)


def _turning(mark: Mark, world: _World, table: Turntable) -> Mark:
    """A mark in three dimensions as one on the screen that follows the sliders."""
    changes: dict[str, object] = {"z": None, "z2": None}
    for end in ("2", "") if "x2" in mark.properties else ("",):
        points = world.place(np.column_stack([mark.array(f"{name}{end}") for name in "xyz"]))
        changes |= {f"{name}{end}": table.position(k, points) for k, name in enumerate("xy")}
    if "angle" in mark.properties:
        changes["angle"] = table.heading(points - world.place(np.zeros(3)))
    elif mark.kind == "point" and mark.tooltip:
        # Nearer points are larger and bolder, and lie on top.
        changes["order"] = table.by_depth(points, 0, 1000)
        if isinstance(size := mark.properties["size"], int | float):
            changes["size"] = table.by_depth(points, 0.15 * size, 2 * size)
        changes["fillOpacity"] = table.by_depth(points, 0.4, 1.3)
    return mark.changed(**changes)
