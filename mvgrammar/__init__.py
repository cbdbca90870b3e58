"""A grammar of graphics for multivariate data: tidy analyses in, Altair charts out.

These names are the whole public interface. Each loads on first use, so that an analysis never
waits for Altair, nor `--help` for pandas.
"""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from mvgrammar.analysis.ordination import Ordination as Ordination
    from mvgrammar.analysis.pca import pca as pca
    from mvgrammar.charts.biplot import biplot as biplot
    from mvgrammar.charts.correlation_circle import correlation_circle as correlation_circle
    from mvgrammar.charts.loadings import loadings as loadings
    from mvgrammar.charts.scree import scree as scree
    from mvgrammar.data.errors import DataError as DataError
    from mvgrammar.data.errors import DataWarning as DataWarning
    from mvgrammar.data.files import read as read
    from mvgrammar.export import save as save
    from mvgrammar.export import to_html as to_html
    from mvgrammar.layers.arrows import Arrows as Arrows
    from mvgrammar.layers.groups import Centroids as Centroids
    from mvgrammar.layers.groups import Ellipses as Ellipses
    from mvgrammar.layers.groups import Hulls as Hulls
    from mvgrammar.layers.labels import Labels as Labels
    from mvgrammar.layers.points import Points as Points
    from mvgrammar.layers.protocol import Layer as Layer
    from mvgrammar.layers.protocol import Panel as Panel
    from mvgrammar.layout.frame import Extent as Extent
    from mvgrammar.layout.frame import Frame as Frame
    from mvgrammar.spec.marks import Mark as Mark

_HOMES = {
    "Ordination": "analysis.ordination",
    "pca": "analysis.pca",
    "biplot": "charts.biplot",
    "correlation_circle": "charts.correlation_circle",
    "loadings": "charts.loadings",
    "scree": "charts.scree",
    "DataError": "data.errors",
    "DataWarning": "data.errors",
    "read": "data.files",
    "save": "export",
    "to_html": "export",
    "Arrows": "layers.arrows",
    "Centroids": "layers.groups",
    "Ellipses": "layers.groups",
    "Hulls": "layers.groups",
    "Labels": "layers.labels",
    "Points": "layers.points",
    "Layer": "layers.protocol",
    "Panel": "layers.protocol",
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
