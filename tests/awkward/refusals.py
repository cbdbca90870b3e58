"""The cells of the matrix where a result would make no sense, by table and by the reason given."""

_PCA = ("pca", "pca imputed", "biplot", "biplot 3-D", "loadings", "correlation_circle")
_SVD = ("svd", "biplot calibrated")
_MDS = ("mds", "mds others", "shepard")
_MCA = ("mca", "biplot mca")
_LDA = ("lda", "biplot lda")
_REGRESSION = ("regression", "biplot regression")
_CONSTRAINED = (*_REGRESSION, "cca")
_TESTS = ("permanova", "permanova marginal", "pairwise_permanova", "dispersion")
_PLOTS = ("plot", "plot mixed", "plot histogram")
_FITS = (*_PCA, *_SVD, *_MDS, *_LDA, "scree", "ca", "tsne", "hclust", "dendrogram")
_FITS += (*_TESTS, "centroid_distances", "famd", "silhouette", "silhouette_widths")
_COUNTS = ("crosstab", "crosstab weighted", "flows", "tiles", "bars", "mosaic", "alluvial")
_COUNTS += ("ratings", "likert")

_GAP_IN_WEIGHTS = {"Weights must be present": ["crosstab weighted"]}
_TWO_COMPONENTS = {"the fit has 2 components": ["biplot 3-D"]}
_NO_LANES = {"Violins draws a number and a category": ["plot mixed"]}
_ONE_LEVEL = {"at least two levels each": ["chi_square"], "two answers": ["ratings", "likert"]}
_ONE_GROUP = {"needs two groups": ["compare", "profiles"]}
_ONE_COLUMN = {"CA needs two of each": ["biplot ca"]}
_NO_CURVE = {"No curve": ["smooth"]}
_NO_SPREAD = _NO_CURVE | {"no correlation to draw": ["correlation_heatmap"]}

REFUSALS = {
    "our columns as numbers": {"Rename it": ["shares", "summarize"]},
    "our columns as categories": {"Rename it": ["shares"]},
    "names that read alike": {"each once": ["plot means"]},
    "nullable": _GAP_IN_WEIGHTS,
    "Arrow types": _GAP_IN_WEIGHTS,
    "gaps": _GAP_IN_WEIGHTS,
    "Polars": _GAP_IN_WEIGHTS,
    "Arrow": _GAP_IN_WEIGHTS,
    "infinities": _GAP_IN_WEIGHTS | _NO_LANES | {"has three rows": ["dispersion"]},
    "booleans": _TWO_COMPONENTS,
    "periods": {"'g' is not numeric": _CONSTRAINED, "Bars draws a number": ["plot means"]},
    "time zones": {"'a' is not numeric": _CONSTRAINED} | _TWO_COMPONENTS | _NO_LANES,
    "constant columns": {"no variation in 'a'": _CONSTRAINED}
    | _TWO_COMPONENTS
    | _ONE_LEVEL
    | _ONE_COLUMN
    | _NO_CURVE,
    "empty columns": {
        "no values in 'a'": _CONSTRAINED,
        "color='a' has no values": ["biplot mca"],
        "No row has a value in": _PLOTS,
    }
    | _TWO_COMPONENTS
    | _ONE_LEVEL
    | _ONE_COLUMN
    | _NO_CURVE,
    "equal rows": {
        "no variation": (*_PCA, *_MDS, *_LDA, *_REGRESSION, "scree", "tsne", "dendrogram"),
        "There is no variation": ("famd", "silhouette"),
        "the same in every row": _TESTS,
        "no association": ("ca", "cca", *_MCA),
        "Hulls draws two numbers": ["biplot calibrated"],
        "has 1 row": ["biplot ca"],
        "two clusters or more": ["silhouette_widths"],
    }
    | _ONE_LEVEL
    | _ONE_GROUP
    | _NO_SPREAD,
    "no rows": {
        "has 0 rows": (*_FITS, *_MCA, *_CONSTRAINED, "ordination"),
        "no rows to draw": (*_PLOTS, "pairs", "heatmap", "heatmap_cells", "link", "figure"),
        "table has no rows to draw": ["parallel_coordinates", "composition", "plot means"],
        "table has no rows": ["shares"],
        "no rows to count": (*_COUNTS, "chi_square", "biplot ca"),
    }
    | _ONE_GROUP
    | _NO_SPREAD,
    "one row": {"has 1 row": (*_FITS, *_MCA, *_CONSTRAINED, "biplot ca")}
    | _ONE_LEVEL
    | _ONE_GROUP
    | _NO_SPREAD,
    "two rows": {
        "more rows than classes": _LDA,
        "at least 3 needed": _CONSTRAINED,
        "different in every row": _TESTS,
        "more rows than clusters": ["silhouette", "silhouette_widths"],
        "needs more than 2 rows": _MDS,
        "leaves no q": ["pca imputed"],
        "t-SNE maps from 4": ["tsne"],
        "the fit has 1 component": ["biplot 3-D"],
        "needs two components": ["correlation_circle"],
    }
    | _NO_SPREAD,
}

# The only computed columns that may hold NaN, by table and by analysis. None is a coordinate.
_MISSING_CELLS = {"heatmap_cells": ["shown"]}
_NO_CORRELATION = {"correlation": ["r", "p_value"]}
_CONSTANT_COLUMN = _NO_CORRELATION | {"svd": ["r"]}
_ONE_ANSWER = {"mca": ["r", "cos2"]}
UNDEFINED = {
    **dict.fromkeys(["nullable", "Arrow types", "gaps", "Polars", "Arrow"], _MISSING_CELLS),
    **dict.fromkeys(["no rows", "one row", "two rows"], _NO_CORRELATION),
    "infinities": _MISSING_CELLS | _CONSTANT_COLUMN,
    "constant columns": _CONSTANT_COLUMN | _ONE_ANSWER,
    "empty columns": _MISSING_CELLS | _NO_CORRELATION | _ONE_ANSWER,
    "equal rows": _CONSTANT_COLUMN,
    # A line through two rows has no band.
    "one-row groups": {"smooth": ["lower", "upper"]},
}
