"""A grammar of graphics for multivariate data: tidy analyses in, Altair charts out.

These names are the whole public interface. Each loads on first use, so that an analysis never
waits for Altair, nor `--help` for pandas.
"""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from mvgrammar.analysis.ca import ca as ca
    from mvgrammar.analysis.chi_square import chi_square as chi_square
    from mvgrammar.analysis.correlation import correlation as correlation
    from mvgrammar.analysis.crosstab import crosstab as crosstab
    from mvgrammar.analysis.flows import flows as flows
    from mvgrammar.analysis.given import ordination as ordination
    from mvgrammar.analysis.hclust import hclust as hclust
    from mvgrammar.analysis.heatmap_cells import heatmap_cells as heatmap_cells
    from mvgrammar.analysis.lda import lda as lda
    from mvgrammar.analysis.mca import mca as mca
    from mvgrammar.analysis.mds import mds as mds
    from mvgrammar.analysis.ordination import Ordination as Ordination
    from mvgrammar.analysis.pca import pca as pca
    from mvgrammar.analysis.regression import regression as regression
    from mvgrammar.analysis.smooth import smooth as smooth
    from mvgrammar.analysis.svd import svd as svd
    from mvgrammar.analysis.tiles import tiles as tiles
    from mvgrammar.analysis.tree import Tree as Tree
    from mvgrammar.analysis.tsne import tsne as tsne
    from mvgrammar.charts.alluvial import alluvial as alluvial
    from mvgrammar.charts.bars import bars as bars
    from mvgrammar.charts.biplot import biplot as biplot
    from mvgrammar.charts.correlation_circle import correlation_circle as correlation_circle
    from mvgrammar.charts.correlation_heatmap import correlation_heatmap as correlation_heatmap
    from mvgrammar.charts.dendrogram import dendrogram as dendrogram
    from mvgrammar.charts.heatmap import heatmap as heatmap
    from mvgrammar.charts.link import link as link
    from mvgrammar.charts.link import selected_rows as selected_rows
    from mvgrammar.charts.loadings import loadings as loadings
    from mvgrammar.charts.mosaic import mosaic as mosaic
    from mvgrammar.charts.pairs import pairs as pairs
    from mvgrammar.charts.plot import plot as plot
    from mvgrammar.charts.scree import scree as scree
    from mvgrammar.charts.shepard import shepard as shepard
    from mvgrammar.data.errors import DataError as DataError
    from mvgrammar.data.errors import DataWarning as DataWarning
    from mvgrammar.data.files import read as read
    from mvgrammar.export import save as save
    from mvgrammar.export import to_html as to_html
    from mvgrammar.layers.arrows import Arrows as Arrows
    from mvgrammar.layers.bars import Bars as Bars
    from mvgrammar.layers.boxes import Boxes as Boxes
    from mvgrammar.layers.calibrated import CalibratedAxes as CalibratedAxes
    from mvgrammar.layers.calibrated import Contours as Contours
    from mvgrammar.layers.calibrated import Projections as Projections
    from mvgrammar.layers.correlation import Correlation as Correlation
    from mvgrammar.layers.density import Density as Density
    from mvgrammar.layers.flats import Plane as Plane
    from mvgrammar.layers.flats import PrincipalLine as PrincipalLine
    from mvgrammar.layers.groups import Centroids as Centroids
    from mvgrammar.layers.groups import Ellipses as Ellipses
    from mvgrammar.layers.groups import Hulls as Hulls
    from mvgrammar.layers.histogram import Histogram as Histogram
    from mvgrammar.layers.labels import Labels as Labels
    from mvgrammar.layers.line import Line as Line
    from mvgrammar.layers.mosaic import Mosaic as Mosaic
    from mvgrammar.layers.points import Points as Points
    from mvgrammar.layers.protocol import Layer as Layer
    from mvgrammar.layers.protocol import Panel as Panel
    from mvgrammar.layers.smooth import Smooth as Smooth
    from mvgrammar.layers.violins import Violins as Violins
    from mvgrammar.layout.frame import Extent as Extent
    from mvgrammar.layout.frame import Frame as Frame
    from mvgrammar.spec.marks import Mark as Mark

_HOMES = {
    "ca": "analysis.ca",
    "chi_square": "analysis.chi_square",
    "correlation": "analysis.correlation",
    "crosstab": "analysis.crosstab",
    "flows": "analysis.flows",
    "ordination": "analysis.given",
    "hclust": "analysis.hclust",
    "heatmap_cells": "analysis.heatmap_cells",
    "lda": "analysis.lda",
    "mca": "analysis.mca",
    "mds": "analysis.mds",
    "Ordination": "analysis.ordination",
    "pca": "analysis.pca",
    "regression": "analysis.regression",
    "smooth": "analysis.smooth",
    "svd": "analysis.svd",
    "tiles": "analysis.tiles",
    "Tree": "analysis.tree",
    "tsne": "analysis.tsne",
    "alluvial": "charts.alluvial",
    "bars": "charts.bars",
    "biplot": "charts.biplot",
    "correlation_circle": "charts.correlation_circle",
    "correlation_heatmap": "charts.correlation_heatmap",
    "dendrogram": "charts.dendrogram",
    "heatmap": "charts.heatmap",
    "link": "charts.link",
    "selected_rows": "charts.link",
    "loadings": "charts.loadings",
    "mosaic": "charts.mosaic",
    "pairs": "charts.pairs",
    "plot": "charts.plot",
    "scree": "charts.scree",
    "shepard": "charts.shepard",
    "DataError": "data.errors",
    "DataWarning": "data.errors",
    "read": "data.files",
    "save": "export",
    "to_html": "export",
    "Arrows": "layers.arrows",
    "Bars": "layers.bars",
    "Boxes": "layers.boxes",
    "CalibratedAxes": "layers.calibrated",
    "Contours": "layers.calibrated",
    "Projections": "layers.calibrated",
    "Correlation": "layers.correlation",
    "Density": "layers.density",
    "Plane": "layers.flats",
    "PrincipalLine": "layers.flats",
    "Centroids": "layers.groups",
    "Ellipses": "layers.groups",
    "Hulls": "layers.groups",
    "Histogram": "layers.histogram",
    "Labels": "layers.labels",
    "Line": "layers.line",
    "Mosaic": "layers.mosaic",
    "Points": "layers.points",
    "Layer": "layers.protocol",
    "Panel": "layers.protocol",
    "Smooth": "layers.smooth",
    "Violins": "layers.violins",
    "Extent": "layout.frame",
    "Frame": "layout.frame",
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
