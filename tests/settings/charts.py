"""One small chart of each kind, all of one table, for the contracts of scales and styles.

Each shows the levels of "kind", and the numbers of the column named beside it.
"""

from functools import cache

import numpy as np
import pandas as pd

import mvgrammar as mv
from tests.engines import in_duckdb

SIZES = ["length", "depth", "mass"]


@cache
def table(rows=36):
    random = np.random.default_rng(0)
    kind = np.resize(["oak", "elm", "ash"], rows)
    values = np.exp(random.normal(size=(rows, 3)) / 2 + random.normal(size=(rows, 1)) / 2)
    sizes = pd.DataFrame(10 * values + 8 * (kind == "oak")[:, None], columns=SIZES)
    return sizes.assign(kind=kind, site=np.where(sizes["mass"] > 12, "north", "south"))


@cache
def fit(rows=36):
    return mv.pca(table(rows))


def rated():
    return table().astype({"kind": pd.CategoricalDtype(["oak", "elm", "ash"], ordered=True)})


def sorted_by_depth():
    return table().assign(deep=table()["depth"] > 12)


def lazy_fit():
    return mv.pca(in_duckdb(table(5100)))


def linked(**options):
    plots = (mv.plot(table(), mv.Points(), x="length", y=y, color="kind") for y in SIZES[1:])
    return mv.link(*plots, **options)


def paper(**options):
    plot = mv.plot(table(), mv.Points(), x="length", y="mass", color="kind")
    return mv.figure(plot, mv.bars(table(), "site", "kind"), **options)


def with_arguments(function, *arguments, **own):
    """The first argument is a function, so that no table is made until a test needs it."""
    return lambda **options: function(arguments[0](), *arguments[1:], **own | options)


C, K = with_arguments, {"color": "kind"}
POINTS = {"x": "length", "y": "mass", **K}
# By name: how to draw it, the column of numbers on its axis, and the one that colours it.
CHARTS = {
    "plot": (C(mv.plot, table, mv.Points(), mv.Smooth("linear"), **POINTS), "length", None),
    "raster": (C(mv.plot, lambda: table(5100), mv.Points(), **POINTS), "length", None),
    "histogram": (C(mv.plot, table, x="length", **K), "count", None),
    "facets": (C(mv.plot, table, mv.Points(), facet="site", **POINTS), "length", None),
    "pairs": (C(mv.pairs, table, SIZES[:2], width=400, **K), "length", None),
    "biplot": (C(mv.biplot, fit, **K), "PC1", None),
    "lazy": (C(mv.biplot, lazy_fit, **K), "PC1", None),
    "strip": (C(mv.biplot, fit, components=1, **K), "PC1", None),
    "turning": (C(mv.biplot, fit, components=(1, 2, 3), **K), None, None),
    "sliding": (C(mv.biplot, fit, scaling=["rows", "columns"], **K), None, None),
    "bars": (C(mv.bars, table, "site", "kind"), "count", None),
    "parallel": (C(mv.parallel_coordinates, table, **K), None, None),
    "parallel, one axis": (C(mv.parallel_coordinates, table, scale=False, **K), "value", None),
    "mosaic": (C(mv.mosaic, table, ["site", "kind"], **K), None, None),
    "alluvial": (C(mv.alluvial, sorted_by_depth, ["site", "deep"], **K), None, None),
    "likert": (C(mv.likert, rated, "kind"), "percent", None),
    "heatmap": (C(mv.heatmap, table, row_annotations="kind"), None, "value"),
    "link": (linked, "length", None),
    "figure": (paper, "length", None),
    # These have no groups of rows.
    "dendrogram": (C(mv.dendrogram, lambda: mv.hclust(table()), k=3), "height", None),
    "correlation_heatmap": (C(mv.correlation_heatmap, table), None, "r"),
    "composition": (C(mv.composition, table, top=2), None, None),
    "scree": (C(mv.scree, fit), "percent", None),
    "loadings": (C(mv.loadings, fit), "loading", None),
    "loadings as cells": (C(mv.loadings, fit, kind="heatmap"), None, "loading"),
    "correlation_circle": (C(mv.correlation_circle, fit), "PC1", None),
    "shepard": (C(mv.shepard, lambda: mv.mds(table().head(12))), "distance", None),
    "numeric colour": (C(mv.biplot, fit, color="mass"), None, "mass"),
}
GROUPED = list(CHARTS)[: list(CHARTS).index("dendrogram")]


def draw(name, **options):
    return CHARTS[name][0](**options)
