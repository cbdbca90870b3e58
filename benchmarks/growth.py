"""Each analysis and chart at a usual size, and at ten times as many rows or columns."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import mvgrammar as mv
from benchmarks.inputs import grouped, measurements, survey

# How many times longer ten times the size must take, by the algorithm's order.
LINEAR, SORTING, QUADRATIC = ("n", 10), ("n log n", 13), ("n²", 100)


@dataclass(frozen=True)
class Growth:
    """`work` on `make(size)`. What it returns is timed to JSON if it is a chart."""

    name: str
    size: int
    order: tuple[str, int]
    make: Callable[[int], Any]
    work: Callable[[Any], Any]
    of: str = "rows"


_NUMBERS, _GROUPED = partial(measurements, columns=20), partial(grouped, columns=6)
_SURVEY = partial(survey, questions=5)
_WIDE = partial(measurements, 500)
_THREE = ["v0", "v1", "v2"]


def _wide_fit(columns: int) -> mv.Ordination:
    return mv.pca(_WIDE(columns))


GROWTHS = [
    Growth("pca", 100_000, LINEAR, _NUMBERS, mv.pca),
    Growth("svd", 30_000, LINEAR, _NUMBERS, mv.svd),
    Growth("ca", 30_000, LINEAR, lambda n: _NUMBERS(n).abs(), mv.ca),
    Growth("mca", 20_000, LINEAR, _SURVEY, mv.mca),
    Growth(
        "regression", 100_000, LINEAR, _GROUPED, lambda t: mv.regression(t, _THREE, ["v3", "group"])
    ),
    Growth("lda", 100_000, LINEAR, _GROUPED, lambda t: mv.lda(t, "group")),
    Growth("mds", 300, QUADRATIC, _NUMBERS, mv.mds),
    Growth(
        "mds, classical",
        300,
        ("n³", 1000),  # up to 3,000 rows, the shares come from every eigenvalue
        _NUMBERS,
        partial(mv.mds, method="classical", metric="cityblock"),
    ),
    Growth("mds, nonmetric", 100, ("n² log n", 150), _NUMBERS, partial(mv.mds, method="nonmetric")),
    Growth("tsne", 500, SORTING, _NUMBERS, mv.tsne),
    Growth("hclust", 1000, QUADRATIC, _NUMBERS, mv.hclust),
    Growth("correlation", 100_000, LINEAR, _NUMBERS, mv.correlation),
    Growth(
        "correlation, Spearman",
        10_000,
        SORTING,
        _NUMBERS,
        partial(mv.correlation, method="spearman"),
    ),
    Growth(
        "correlation, Kendall", 10_000, SORTING, _GROUPED, partial(mv.correlation, method="kendall")
    ),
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
    Growth(
        "link",
        400,
        LINEAR,
        _GROUPED,
        lambda t: mv.link(mv.biplot(mv.pca(t)), mv.plot(t, x="v0", y="v1")),
    ),
    Growth("pca", 2000, LINEAR, _WIDE, mv.pca, "columns"),
    Growth("hclust", 2000, LINEAR, _WIDE, mv.hclust, "columns"),
    Growth("correlation", 100, QUADRATIC, _WIDE, mv.correlation, "columns"),
    Growth("biplot", 2000, LINEAR, _wide_fit, mv.biplot, "columns"),
    Growth("scree", 2000, LINEAR, _wide_fit, mv.scree, "columns"),
    Growth("loadings", 2000, LINEAR, _wide_fit, mv.loadings, "columns"),
    Growth("correlation_circle", 2000, LINEAR, _wide_fit, mv.correlation_circle, "columns"),
    Growth("pairs", 2, QUADRATIC, partial(measurements, 300), mv.pairs, "columns"),
    Growth("heatmap", 500, QUADRATIC, _WIDE, mv.heatmap, "columns"),
]
