"""Every analysis and chart, as a call on a table with three measurements and two categories."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import mvgrammar as mv
from mvgrammar.data.tables import header_of

_FIT_TABLES = ("scores", "variance", "loadings", "correlations", "diagnostics")


@dataclass
class Given:
    """A table, and the names of its first five columns: `a`, `b`, `c`, `g` and `h`."""

    data: Any

    @cached_property
    def names(self):
        return list(header_of(self.data).columns[:5])

    a, b, c, g, h = (property(lambda self, n=n: self.names[n]) for n in range(5))

    @property
    def groups(self):
        return [self.g, self.h]


def _tables(fit, *own, shared=_FIT_TABLES):
    tables = {name: getattr(fit, name) for name in (*shared, *own)}
    if "correlations" in tables:  # which, unlike coordinates, may be undefined
        tables["correlations"] = tables["correlations"].melt(
            "variable", var_name="on", value_name="r"
        )
    return list(tables.values())


def _pca(t):
    fit = mv.pca(t.data)
    return [*_tables(fit), fit.transform(t.data), fit.reconstruct(1), *fit.coordinates("columns")]


def _tree(t):
    tree = mv.hclust(t.data)
    return [tree.merges, tree.order, tree.segments, tree.cut(1)]


def _answers(t):
    return [level for level in mv.crosstab(t.data, [t.h]).iloc[:, 0] if level != "(missing)"]


def _regression(t):
    return mv.regression(t.data, [t.b, t.c], [t.a, t.g])


# Each gives a list of tables.
ANALYSES = {
    "pca": _pca,
    "svd": lambda t: _tables(mv.svd(t.data)),
    "ca": lambda t: _tables(mv.ca(t.data), "masses"),
    "mca": lambda t: _tables(mv.mca(t.data, t.groups)),
    "lda": lambda t: _tables(mv.lda(t.data, t.g), "means", "coefficients", shared=_FIT_TABLES[:-1]),
    "regression": lambda t: _tables(_regression(t), "coefficients", "r_squared", "observed_scores"),
    "mds": lambda t: _tables(mv.mds(t.data, method="nonmetric"), "shepard", shared=["scores"]),
    "mds others": lambda t: [
        mv.mds(t.data, method=method).scores
        for method in ("classical", "metric", "relative", "sammon")
    ],
    "tsne": lambda t: [mv.tsne(t.data, perplexity=2).scores],
    "silhouette_widths": lambda t: [mv.silhouette_widths(t.data, t.g).dropna()],
    "ordination": lambda t: [mv.ordination(t.data, components=[t.b, t.c]).scores],
    "famd": lambda t: _tables(mv.famd(t.data)),
    "cca": lambda t: _tables(mv.cca(t.data, [t.b, t.c], [t.a, t.g]), "observed_scores"),
    "permanova": lambda t: [mv.permanova(t.data, t.g, permutations=9)[:-2]],
    "dispersion": lambda t: [mv.dispersion(t.data, t.g, permutations=9)[:-2]],
    "permanova marginal": lambda t: [
        mv.permanova(t.data, t.g, terms="marginal", permutations=9)[:-2]
    ],
    "pairwise_permanova": lambda t: [mv.pairwise_permanova(t.data, t.g, permutations=9)],
    "centroid_distances": lambda t: [mv.centroid_distances(t.data, t.g)],
    "profiles": lambda t: [mv.profiles(t.data, t.g).dropna(axis=1)],
    "pca imputed": lambda t: [mv.pca(t.data, n_components=1, missing="impute").outliers(1)],
    "hclust": _tree,
    "heatmap_cells": lambda t: [mv.heatmap_cells(t.data, scale=True, row_annotations=[t.g])],
    "correlation": lambda t: [
        mv.correlation(t.data, method=method) for method in ("pearson", "spearman", "kendall")
    ],
    "compare": lambda t: [
        mv.compare(t.data, by=t.g, method=method).dropna(axis=1)
        for method in ("welch", "wilcoxon", "tukey")
    ],
    "summarize": lambda t: [mv.summarize(t.data, t.b, t.g).dropna(axis=1)] * bool(len(t.data)),
    "smooth": lambda t: [
        mv.smooth(t.data, t.a, t.b),
        mv.smooth(t.data, t.b, t.c, method="linear", by=t.g),
    ],
    "crosstab": lambda t: [mv.crosstab(t.data, t.groups, given=t.g)],
    "crosstab weighted": lambda t: [mv.crosstab(t.data, t.groups, weights=t.b)],
    "chi_square": lambda t: [mv.chi_square(t.data, t.groups)],
    "flows": lambda t: [mv.flows(t.data, t.groups)],
    "ratings": lambda t: [mv.ratings(t.data, [t.h], levels=_answers(t)).dropna()],
    "shares": lambda t: [mv.shares(t.data, [t.b, t.c], top=1)[["amount", "share"]].dropna()],
    "tiles": lambda t: [mv.tiles(t.data, t.groups)],
}

CHARTS = {
    "biplot": lambda t: mv.biplot(
        mv.pca(t.data), mv.Points(shape=t.h), mv.Labels(), mv.Arrows(), color=t.g
    ),
    "biplot calibrated": lambda t: mv.biplot(
        mv.svd(t.data), mv.Points(), mv.Hulls(), mv.Ellipses(), mv.CalibratedAxes(), color=t.h
    ),
    "biplot ca": lambda t: mv.biplot(mv.ca(mv.crosstab(t.data, t.groups))),
    "biplot mca": lambda t: mv.biplot(mv.mca(t.data, t.groups), color=t.a),
    "biplot lda": lambda t: mv.biplot(mv.lda(t.data, t.g)),
    "biplot regression": lambda t: mv.biplot(_regression(t)),
    "biplot 3-D": lambda t: mv.biplot(mv.pca(t.data), components=(1, 2, 3), color=t.g),
    "scree": lambda t: mv.scree(mv.pca(t.data, scale=False)),
    "loadings": lambda t: mv.loadings(mv.pca(t.data)),
    "correlation_circle": lambda t: mv.correlation_circle(mv.pca(t.data)),
    "shepard": lambda t: mv.shepard(mv.mds(t.data)),
    "plot": lambda t: mv.plot(
        t.data, mv.Points(), mv.Smooth(), mv.Density(), x=t.a, y=t.b, color=t.g
    ),
    "plot mixed": lambda t: mv.plot(t.data, mv.Violins(), mv.Boxes(), x=t.h, y=t.a),
    "plot histogram": lambda t: mv.plot(t.data, x=t.a, color=t.h),
    "plot means": lambda t: (
        mv.plot(t.data, mv.Bars(), x=t.g, y=[t.b, t.c], color=t.h) + mv.Callout(t.g)
    ),
    "pairs": lambda t: mv.pairs(t.data, [t.a, t.c, t.h], color=t.g),
    "parallel_coordinates": lambda t: mv.parallel_coordinates(t.data, [t.b, t.c], color=t.g),
    "bars": lambda t: mv.bars(t.data, t.g, t.h),
    "mosaic": lambda t: mv.mosaic(t.data, t.groups, shade=True),
    "alluvial": lambda t: mv.alluvial(t.data, t.groups),
    "likert": lambda t: mv.likert(t.data, [t.h], levels=_answers(t)),
    "heatmap": lambda t: mv.heatmap(t.data, row_annotations=t.groups, numbers=True),
    "composition": lambda t: mv.composition(
        t.data, [t.b, t.c], facet=t.g, style=mv.Style(legend="bottom")
    ),
    "correlation_heatmap": lambda t: mv.correlation_heatmap(t.data),
    "dendrogram": lambda t: mv.dendrogram(mv.hclust(t.data, scale=True), k=2),
    "silhouette": lambda t: mv.silhouette(mv.hclust(t.data, scale=True), 2),
    "figure": lambda t: mv.figure(mv.plot(t.data, x=t.b, y=t.c), mv.bars(t.data, t.g), width=700),
    "link": lambda t: mv.link(mv.plot(t.data, x=t.b, y=t.c), mv.heatmap(t.data, cluster=None)),
}
