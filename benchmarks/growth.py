"""Each analysis and chart at a usual size, and at ten times as many rows."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import mvgrammar as mv
from benchmarks.inputs import grouped, measurements, survey

# How many times longer ten times the rows must take, by the algorithm's order.
LINEAR, SORTING, QUADRATIC = "10 (n)", "13 (n log n)", "100 (n²)"


@dataclass(frozen=True)
class Growth:
    """`work` on `make(rows)`. What it returns is timed to JSON if it is a chart."""

    name: str
    rows: int
    order: str
    make: Callable[[int], Any]
    work: Callable[[Any], Any]


_NUMBERS, _GROUPED = partial(measurements, columns=20), partial(grouped, columns=6)
_SURVEY = partial(survey, questions=5)
_THREE = ["v0", "v1", "v2"]

GROWTHS = [
    Growth("pca", 100_000, LINEAR, _NUMBERS, mv.pca),
    Growth("svd", 30_000, LINEAR, _NUMBERS, mv.svd),
    Growth("ca", 30_000, LINEAR, lambda n: _NUMBERS(n).abs(), mv.ca),
    Growth("mca", 20_000, LINEAR, _SURVEY, mv.mca),
    Growth(
        "regression", 100_000, LINEAR, _GROUPED, lambda t: mv.regression(t, _THREE, ["v3", "group"])
    ),
    Growth("lda", 100_000, LINEAR, _GROUPED, lambda t: mv.lda(t, "group")),
    Growth("mds", 400, QUADRATIC, _NUMBERS, mv.mds),
    Growth("tsne", 500, SORTING, _NUMBERS, mv.tsne),
    Growth("hclust", 1000, QUADRATIC, _NUMBERS, mv.hclust),
    Growth("correlation", 100_000, LINEAR, _NUMBERS, mv.correlation),
    Growth("smooth", 10_000, SORTING, _GROUPED, lambda t: mv.smooth(t, "v0", "v1")),
    Growth("crosstab", 100_000, SORTING, _SURVEY, mv.crosstab),
    Growth("tiles", 100_000, SORTING, _SURVEY, mv.tiles),
    Growth("flows", 100_000, SORTING, _SURVEY, mv.flows),
    Growth(
        "biplot", 100_000, LINEAR, lambda n: mv.pca(_GROUPED(n)), partial(mv.biplot, color="group")
    ),
    Growth("plot", 100_000, SORTING, _GROUPED, partial(mv.plot, x="v0", y="v1", color="group")),
    Growth("pairs", 10_000, SORTING, _GROUPED, partial(mv.pairs, color="group")),
    Growth("bars", 100_000, SORTING, _SURVEY, lambda t: mv.bars(t, "v0", "v1")),
    Growth("mosaic", 100_000, SORTING, _SURVEY, lambda t: mv.mosaic(t, _THREE)),
    Growth("alluvial", 50_000, SORTING, _SURVEY, mv.alluvial),
    Growth("heatmap", 500, QUADRATIC, partial(measurements, columns=100), mv.heatmap),
    Growth("dendrogram", 500, LINEAR, lambda n: mv.hclust(_NUMBERS(n)), mv.dendrogram),
    Growth("correlation_heatmap", 100_000, LINEAR, _NUMBERS, mv.correlation_heatmap),
    Growth("shepard", 200, QUADRATIC, lambda n: mv.mds(_NUMBERS(n)), mv.shepard),
]
