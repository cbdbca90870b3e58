"""Paths."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from mvgrammar.data.errors import DataError, quote, warn
from mvgrammar.layers.core.arrowheads import arrowheads
from mvgrammar.layers.core.grouping import Grouped
from mvgrammar.layers.core.looks import Lined
from mvgrammar.layers.core.protocol import Drawing, Panel
from mvgrammar.layers.rows.points import MOST_POINTS_FORCED
from mvgrammar.layout.frame import Frame
from mvgrammar.spec.marks import Mark


@dataclass(frozen=True)
class Paths(Grouped, Lined):
    """A line through each group's rows in sequence, with an arrowhead at its end.

    Parameters
    ----------
    order
        The column of numbers, dates or levels that gives the sequence. By default, the table's.
    by
        The column whose levels get a path each, such as a site that was visited several times.
        By default the chart's `color`. The other looks are described in `StyledLayer`.

    Examples
    --------
    >>> visits = iris.iloc[::10].assign(visit=[1, 2, 3, 4, 5] * 3)
    >>> fit = mv.pca(visits, ["sepalLength", "sepalWidth", "petalLength"])
    >>> chart = mv.biplot(fit, mv.Paths("visit"), mv.Points(), color="species")
    """

    order: Hashable | None = None

    kinds = ("numbers",)

    def draw(self, panel: Panel, frame: Frame) -> Drawing:
        steps = np.arange(len(panel.rows), dtype=float)
        if self.order is not None:
            column = panel.column(self.order, "order")
            missing = panel.rows.series(self.order, "order").isna().to_numpy()
            steps = np.where(missing, np.nan, column.values)
            if missing.any():
                yield f"Paths skip the rows with no {column.title}."
        groups = panel.groups()
        paths = [g.rows[np.argsort(steps[g.rows], kind="stable")] for g in groups]
        paths = [rows[np.isfinite(steps[rows])] for rows in paths]
        if any((np.diff(steps[rows]) == 0).any() for rows in paths):
            warn(
                f"order={quote(self.order)} repeats within a path. "
                "Name the column that tells the paths apart with by=."
            )
        if sum(map(len, paths)) > MOST_POINTS_FORCED:
            raise DataError(f"Paths joins up to {MOST_POINTS_FORCED:,} rows. Draw some of them.")
        if not (
            drawn := {g.code: rows for g, rows in zip(groups, paths, strict=True) if len(rows) > 1}
        ):
            return
        rows, (x, y) = np.concatenate(list(drawn.values())), panel.positions
        codes = np.repeat(list(drawn), [len(path) for path in drawn.values()])
        yield Mark(
            "line", x=x[rows], y=y[rows], detail=codes, color=panel.paint(codes), strokeWidth=1.1
        )
        before, last = np.transpose([path[-2:] for path in drawn.values()])
        across, up = (x[last] - x[before]) * frame.unit[0], (y[last] - y[before]) * frame.unit[1]
        # The head stops short of the last row's point.
        share = 1 - np.minimum(3 / np.maximum(np.hypot(across, up), 1e-9), 1)
        tip_x, tip_y = (at[before] + (at[last] - at[before]) * share for at in (x, y))
        yield arrowheads(tip_x, tip_y, across, up, 1.4, color=panel.paint(list(drawn)))
