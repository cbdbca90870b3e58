"""A grammar of graphics for multivariate data: tidy analyses in, Altair charts out.

These names are the whole public interface. Each loads on first use, so that an analysis never
waits for Altair, nor `--help` for pandas.
"""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from mvgrammar.analysis.clustering.hclust import hclust as hclust
    from mvgrammar.analysis.clustering.heatmap_cells import heatmap_cells as heatmap_cells
    from mvgrammar.analysis.clustering.tree import Tree as Tree
    from mvgrammar.analysis.counts.chi_square import chi_square as chi_square
    from mvgrammar.analysis.counts.crosstab import crosstab as crosstab
    from mvgrammar.analysis.counts.flows import flows as flows
    from mvgrammar.analysis.counts.ratings import ratings as ratings
    from mvgrammar.analysis.counts.tiles import tiles as tiles
    from mvgrammar.analysis.ordinations.ca import ca as ca
    from mvgrammar.analysis.ordinations.given import ordination as ordination
    from mvgrammar.analysis.ordinations.lda import lda as lda
    from mvgrammar.analysis.ordinations.mca import mca as mca
    from mvgrammar.analysis.ordinations.mds import mds as mds
    from mvgrammar.analysis.ordinations.ordination import Ordination as Ordination
    from mvgrammar.analysis.ordinations.pca import pca as pca
    from mvgrammar.analysis.ordinations.regression import regression as regression
    from mvgrammar.analysis.ordinations.svd import svd as svd
    from mvgrammar.analysis.ordinations.tsne import tsne as tsne
    from mvgrammar.analysis.summaries.correlation import correlation as correlation
    from mvgrammar.analysis.summaries.smooth import smooth as smooth
    from mvgrammar.charts.categorical.alluvial import alluvial as alluvial
    from mvgrammar.charts.categorical.bars import bars as bars
    from mvgrammar.charts.categorical.likert import likert as likert
    from mvgrammar.charts.categorical.mosaic import mosaic as mosaic
    from mvgrammar.charts.joined.figure import figure as figure
    from mvgrammar.charts.joined.link import link as link
    from mvgrammar.charts.joined.link import selected_rows as selected_rows
    from mvgrammar.charts.ordinations.biplot import biplot as biplot
    from mvgrammar.charts.ordinations.correlation_circle import (
        correlation_circle as correlation_circle,
    )
    from mvgrammar.charts.ordinations.loadings import loadings as loadings
    from mvgrammar.charts.ordinations.scree import scree as scree
    from mvgrammar.charts.ordinations.shepard import shepard as shepard
    from mvgrammar.charts.panels.pairs import pairs as pairs
    from mvgrammar.charts.panels.plot import plot as plot
    from mvgrammar.charts.trees.correlation_heatmap import (
        correlation_heatmap as correlation_heatmap,
    )
    from mvgrammar.charts.trees.dendrogram import dendrogram as dendrogram
    from mvgrammar.charts.trees.heatmap import heatmap as heatmap
    from mvgrammar.data.errors import DataError as DataError
    from mvgrammar.data.errors import DataWarning as DataWarning
    from mvgrammar.data.files import read as read
    from mvgrammar.export import save as save
    from mvgrammar.export import to_html as to_html
    from mvgrammar.layers.core.protocol import Layer as Layer
    from mvgrammar.layers.core.protocol import Panel as Panel
    from mvgrammar.layers.counts.bars import Bars as Bars
    from mvgrammar.layers.counts.mosaic import Mosaic as Mosaic
    from mvgrammar.layers.matrix.cells import Dots as Dots
    from mvgrammar.layers.matrix.cells import Stars as Stars
    from mvgrammar.layers.matrix.cells import Text as Text
    from mvgrammar.layers.matrix.tiles import Tiles as Tiles
    from mvgrammar.layers.matrix.tracks import Track as Track
    from mvgrammar.layers.rows.labels import Labels as Labels
    from mvgrammar.layers.rows.paths import Paths as Paths
    from mvgrammar.layers.rows.points import Points as Points
    from mvgrammar.layers.summaries.boxes import Boxes as Boxes
    from mvgrammar.layers.summaries.correlation import Correlation as Correlation
    from mvgrammar.layers.summaries.density import Density as Density
    from mvgrammar.layers.summaries.flats import Plane as Plane
    from mvgrammar.layers.summaries.flats import PrincipalLine as PrincipalLine
    from mvgrammar.layers.summaries.groups import Centroids as Centroids
    from mvgrammar.layers.summaries.groups import Ellipses as Ellipses
    from mvgrammar.layers.summaries.groups import Hulls as Hulls
    from mvgrammar.layers.summaries.histogram import Histogram as Histogram
    from mvgrammar.layers.summaries.line import Line as Line
    from mvgrammar.layers.summaries.smooth import Smooth as Smooth
    from mvgrammar.layers.summaries.violins import Violins as Violins
    from mvgrammar.layers.variables.arrows import Arrows as Arrows
    from mvgrammar.layers.variables.calibrated import CalibratedAxes as CalibratedAxes
    from mvgrammar.layers.variables.calibrated import Contours as Contours
    from mvgrammar.layers.variables.calibrated import Projections as Projections
    from mvgrammar.layout.frame import Extent as Extent
    from mvgrammar.layout.frame import Frame as Frame
    from mvgrammar.render.facets import Facet as Facet
    from mvgrammar.settings.defaults import defaults as defaults
    from mvgrammar.settings.scale import Scale as Scale
    from mvgrammar.settings.style import Style as Style
    from mvgrammar.spec.marks import Mark as Mark

_HOMES = {
    "ca": "analysis.ordinations.ca",
    "chi_square": "analysis.counts.chi_square",
    "correlation": "analysis.summaries.correlation",
    "crosstab": "analysis.counts.crosstab",
    "flows": "analysis.counts.flows",
    "ordination": "analysis.ordinations.given",
    "hclust": "analysis.clustering.hclust",
    "heatmap_cells": "analysis.clustering.heatmap_cells",
    "lda": "analysis.ordinations.lda",
    "mca": "analysis.ordinations.mca",
    "mds": "analysis.ordinations.mds",
    "Ordination": "analysis.ordinations.ordination",
    "pca": "analysis.ordinations.pca",
    "ratings": "analysis.counts.ratings",
    "regression": "analysis.ordinations.regression",
    "smooth": "analysis.summaries.smooth",
    "svd": "analysis.ordinations.svd",
    "tiles": "analysis.counts.tiles",
    "Tree": "analysis.clustering.tree",
    "tsne": "analysis.ordinations.tsne",
    "alluvial": "charts.categorical.alluvial",
    "bars": "charts.categorical.bars",
    "biplot": "charts.ordinations.biplot",
    "correlation_circle": "charts.ordinations.correlation_circle",
    "correlation_heatmap": "charts.trees.correlation_heatmap",
    "dendrogram": "charts.trees.dendrogram",
    "heatmap": "charts.trees.heatmap",
    "likert": "charts.categorical.likert",
    "link": "charts.joined.link",
    "selected_rows": "charts.joined.link",
    "loadings": "charts.ordinations.loadings",
    "mosaic": "charts.categorical.mosaic",
    "pairs": "charts.panels.pairs",
    "plot": "charts.panels.plot",
    "scree": "charts.ordinations.scree",
    "shepard": "charts.ordinations.shepard",
    "DataError": "data.errors",
    "DataWarning": "data.errors",
    "read": "data.files",
    "save": "export",
    "to_html": "export",
    "Arrows": "layers.variables.arrows",
    "Bars": "layers.counts.bars",
    "Boxes": "layers.summaries.boxes",
    "CalibratedAxes": "layers.variables.calibrated",
    "Contours": "layers.variables.calibrated",
    "Projections": "layers.variables.calibrated",
    "Correlation": "layers.summaries.correlation",
    "Density": "layers.summaries.density",
    "Plane": "layers.summaries.flats",
    "PrincipalLine": "layers.summaries.flats",
    "Centroids": "layers.summaries.groups",
    "Ellipses": "layers.summaries.groups",
    "Hulls": "layers.summaries.groups",
    "Histogram": "layers.summaries.histogram",
    "Labels": "layers.rows.labels",
    "Line": "layers.summaries.line",
    "Mosaic": "layers.counts.mosaic",
    "Points": "layers.rows.points",
    "Layer": "layers.core.protocol",
    "Panel": "layers.core.protocol",
    "Smooth": "layers.summaries.smooth",
    "Violins": "layers.summaries.violins",
    "Extent": "layout.frame",
    "Frame": "layout.frame",
    "Scale": "settings.scale",
    "Style": "settings.style",
    "defaults": "settings.defaults",
    "Facet": "render.facets",
    "Paths": "layers.rows.paths",
    "figure": "charts.joined.figure",
    "Tiles": "layers.matrix.tiles",
    "Dots": "layers.matrix.cells",
    "Text": "layers.matrix.cells",
    "Stars": "layers.matrix.cells",
    "Track": "layers.matrix.tracks",
    "Mark": "spec.marks",
}

if not _typing.TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__():
        return __all__
