"""Calls past each limit. Run as a module, it makes them under a memory cap and prints what came."""

import json
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import mvgrammar as mv

# What a call may map, its input included, beyond the libraries' own.
ROOM = 400_000_000


def numbers(rows, columns=3):
    return pd.DataFrame(np.random.default_rng(0).random((rows, columns)))


def levels(rows, many, columns=2):
    """Categorical columns, each with `many` levels in use."""
    random = np.random.default_rng(0)
    codes = (random.permutation(rows) % many for _ in range(columns))
    names = [f"L{level}" for level in range(many)]
    return pd.DataFrame({f"g{j}": pd.Categorical.from_codes(c, names) for j, c in enumerate(codes)})


def grouped(rows, many, columns=1):
    return numbers(rows).join(levels(rows, many, columns))


def wide_fit():
    return mv.pca(numbers(10, 30_000))


def in_engine(rows, columns):
    """A table that DuckDB makes up as it goes."""
    import duckdb

    selected = ", ".join(
        f"(range + {j})::VARCHAR AS g{j}, sin(range + {j}) AS x{j}" for j in range(columns)
    )
    return duckdb.connect(config={"threads": 1}).sql(f"SELECT {selected} FROM range({rows})")


def pair_table(variables):
    names = np.arange(variables).astype(str)
    return pd.DataFrame({"x": names, "y": names, "r": 1.0})


CALLS = {
    "Rows in `mds`": [lambda: mv.mds(numbers(29_000))],
    "Rows in classical `mds`": [lambda: mv.mds(numbers(30_001), method="classical")],
    "Rows in `tsne`": [lambda: mv.tsne(numbers(1_000_001))],
    "Leaves of a tree, in `hclust` or `heatmap`": [
        lambda: mv.hclust(numbers(30_001)),
        lambda: mv.heatmap(numbers(30_001)),
        lambda: mv.heatmap(numbers(3, 30_001)),
    ],
    "Leaves with `optimal_order=True`": [
        lambda: mv.hclust(numbers(29_000), optimal_order=True),
        lambda: mv.heatmap(numbers(29_000), optimal_order=True),
    ],
    "Columns in `correlation` and `correlation_heatmap`": [
        lambda: mv.correlation(numbers(5, 30_000)),
        lambda: mv.correlation_heatmap(numbers(5, 30_000)),
        lambda: mv.correlation_heatmap(pair_table(30_000)),
    ],
    "Pairs of groups in `compare`": [lambda: mv.compare(grouped(50_000, 10_000), 0, "g0")],
    "Tests in `compare`": [lambda: mv.compare(numbers(100, 3000).join(levels(100, 100)), by="g0")],
    "Terms in `regression`": [lambda: mv.regression(grouped(50_000, 10_000), 0, "g0")],
    "Rows × terms in `regression`": [lambda: mv.regression(grouped(200_000, 1900), 0, "g0")],
    "Rows under a test's or regression's `metric`": [
        lambda: mv.permanova(grouped(20_000, 3), "g0", metric="braycurtis"),
        lambda: mv.regression(grouped(20_000, 3), [0, 1], "g0", metric="braycurtis"),
    ],
    "Rows × levels of a tested term": [lambda: mv.permanova(grouped(50_000, 10_000), "g0")],
    "Cells that `ca` builds from a long table": [
        lambda: mv.ca(mv.crosstab(levels(30_000, 30_000).astype(str), ["g0", "g1"]))
    ],
    "Levels of a question in `mca`": [lambda: mv.mca(levels(30_000, 9000), ["g0", "g1"])],
    "Rows × levels in `mca`": [lambda: mv.mca(levels(250_000, 100, 10))],
    "Cells of a table with `survey=True`": [
        lambda: mv.chi_square(levels(30_000, 90), ["g0", "g1"], weights=[1] * 30_000, survey=True)
    ],
    "Levels of a counted variable": [
        lambda: mv.crosstab(numbers(30_000), [0, 1]),
        lambda: mv.bars(levels(30_000, 9000), "g0"),
    ],
    "Pixels in `width`, `height` or `size`": [
        lambda: mv.heatmap(numbers(100, 100), width=10**6, height=10**6),
        lambda: mv.pairs(numbers(6000), size=10**6),
    ],
    "Levels in `color`": [
        lambda: mv.plot(grouped(60_000, 20_000), x=0, y=1, color="g0"),
        lambda: mv.plot(grouped(60_000, 20_000), x=0, color="g0"),
        lambda: mv.pairs(grouped(60_000, 20_000), color="g0"),
        lambda: mv.biplot(mv.pca(grouped(60_000, 20_000)), mv.Density(), color="g0"),
    ],
    "Panels of a `facet`, or of a list of columns": [
        lambda: mv.plot(grouped(60_000, 20_000), x=0, y=1, facet="g0"),
        lambda: mv.plot(numbers(100, 3000), x=0, y=list(range(1, 3000))),
    ],
    "Levels in `dash`, `line_width` or `opacity`": [
        lambda: mv.plot(grouped(50, 8), mv.Lines(dash="g0"), x=0, y=1),
        lambda: mv.plot(grouped(50, 8), mv.Points(opacity="g0"), x=0, y=1),
    ],
    "Points that `Lines` joins": [lambda: mv.plot(numbers(200_000), mv.Lines(), x=0, y=1)],
    "Rows in a `composition`": [lambda: mv.composition(numbers(300_000).abs())],
    "Levels in `shape`": [lambda: mv.plot(grouped(50, 8), mv.Points(shape="g0"), x=0, y=1)],
    "Levels on an axis": [lambda: mv.plot(levels(30_000, 30_000), x="g0", y="g1")],
    "Variables in `pairs`": [lambda: mv.pairs(numbers(100, 3000))],
    "Rows with `Points(raster=False)`": [
        lambda: mv.plot(numbers(500_001), mv.Points(raster=False), x=0, y=1)
    ],
    "Rows with `Smooth(residuals=True)`": [
        lambda: mv.plot(numbers(500_000), mv.Smooth(residuals=True), x=0, y=1)
    ],
    "Rows in a biplot of three components": [
        lambda: mv.biplot(mv.pca(numbers(500_000)), components=(1, 2, 3))
    ],
    "Arrows in a layer or a `correlation_circle`": [
        lambda: mv.biplot(wide_fit(), mv.Arrows(top=30_000)),
        lambda: mv.biplot(wide_fit(), mv.Arrows(top=30_000), components=(1, 2, 3)),
        lambda: mv.correlation_circle(wide_fit(), top=30_000),
    ],
    "Variables in `CalibratedAxes`": [
        lambda: mv.biplot(wide_fit(), mv.Points(), mv.CalibratedAxes(range(3000)))
    ],
    "Lines in `Projections`": [
        lambda: mv.biplot(mv.pca(numbers(500_000)), mv.Projections(variables=0))
    ],
    "Variables in `loadings`": [lambda: mv.loadings(wide_fit(), top=30_000)],
    "Columns in `parallel_coordinates`": [
        lambda: mv.parallel_coordinates(numbers(9, 3000).add_prefix("v"))
    ],
    "Rows × columns in `parallel_coordinates`": [
        lambda: mv.parallel_coordinates(numbers(110_000, 100))
    ],
    "Rows with `search=True`": [lambda: mv.biplot(mv.pca(numbers(30_000)), search=True)],
    "`Brackets` in a panel": [lambda: mv.plot(grouped(1000, 100), mv.Brackets(), x="g0", y=0)],
    "Bins in a `Histogram`": [lambda: mv.Histogram(10**9)],
    "Cells of a heatmap with `raster=False`": [
        lambda: mv.heatmap(numbers(2000, 1000), cluster=None, raster=False)
    ],
    "Blocks on one side of a heatmap": [lambda: mv.heatmap(grouped(600, 200), row_split="g0")],
    "Annotations on one side of a heatmap": [
        lambda: mv.heatmap(numbers(20), row_annotations=levels(20, 2, 500))
    ],
    "Tiles in a `mosaic`, empty ones included": [lambda: mv.mosaic(levels(1000, 30, 8))],
    "Ribbons in an `alluvial`, after merging": [lambda: mv.alluvial(levels(50_000, 100, 6))],
    "Columns analysed inside an engine": [lambda: mv.pca(in_engine(10**9, 101))],
    "Combinations counted inside an engine": [lambda: mv.crosstab(in_engine(1_000_001, 1), ["g0"])],
    "Rows fetched for a method that needs them all": [lambda: mv.tsne(in_engine(10**8, 2))],
    "Rows × columns fetched for such a method": [lambda: mv.tsne(in_engine(900_000, 100))],
}

# Shapes in which a careless square table would not fit.
NO_LIMIT = [
    lambda: mv.mca(levels(100, 90, 120)).variance,
    lambda: mv.smooth(grouped(500_000, 1000), 0, 1, method="linear", by="g0"),
    lambda: mv.biplot(wide_fit()),
    lambda: mv.lda(grouped(100_000, 20_000), "g0"),
]


def outcome(call):
    try:
        call()
    except (mv.DataError, MemoryError) as error:
        return "DataError" if isinstance(error, mv.DataError) else "MemoryError", str(error)
    return "done", ""


def cap_memory():
    import resource

    # Libraries and their threads map much that they never use, so they go first.
    mv.link(mv.biplot(mv.mds(numbers(400))), mv.heatmap(numbers(400)))
    mv.pca(in_engine(9, 3))
    mv.crosstab(in_engine(9, 1))
    mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (mapped + ROOM, mapped + ROOM))


if __name__ == "__main__":
    warnings.simplefilter("ignore", mv.DataWarning)
    cap_memory()
    calls = CALLS | {"no limit": NO_LIMIT, "the cap": [lambda: np.ones(ROOM // 4)]}
    print(json.dumps({what: list(map(outcome, each)) for what, each in calls.items()}))
