"""The words by which a reader may look for an example, besides those on its page."""

import re

from gallery.catalog import Example

# What other tools and other fields call the thing that a piece of code draws.
OTHER_NAMES = {
    r"mv\.alluvial\(": "Sankey, parallel sets, flow",
    r"mv\.mosaic\(": "Marimekko, contingency table",
    r"mv\.likert\(": "survey, questionnaire, diverging stacked bars",
    r"mv\.composition\(": "stacked bars, relative abundance, microbiome",
    r"mv\.pairs\(": "scatter plot matrix, scatterplot, SPLOM, pairplot, ggpairs",
    r"(?s)\A(?!.*mv\.(Boxes|Violins|Bars|Lines|Histogram|figure)).*mv\.plot\(": "scatterplot",
    r"mv\.heatmap\((?!.*cluster=None)": "clustered, clustermap, pheatmap, dendrogram",
    r"heatmap\(": "heat map",
    r"mv\.correlation_heatmap\(": "correlation matrix, correlogram, corrplot",
    r"(row|column)_(split|clusters)=": "split by groups",
    r"_annotations=|mv\.Track\(": "annotations",
    r"mv\.(hclust|dendrogram)\(": "hierarchical clustering, tree",
    r"(?s)\A(?=.*mv\.biplot\().*components\W+\(1, 2, 3\)": "3D, three dimensions, rotate",
    r"mv\.scree\(": "elbow, eigenvalues, explained variance",
    r"mv\.tsne\(": "embedding",
    r'method="nonmetric"': "NMDS",
    r'method="classical"': "PCoA, principal coordinates",
    r"mv\.regression\(": "RDA, redundancy analysis",
    r"mv\.lda\(": "linear discriminant analysis",
    r"mv\.Boxes\(": "boxplot, whiskers",
    r"mv\.[Bb]ars\(": "barplot",
    r"mv\.(Lines|Paths)\(": "lineplot, time series",
    r"mv\.Intervals\(": "error bars, confidence intervals",
    r"mv\.Brackets\(": "significance stars, p-values",
    r"mv\.Smooth\(": "trend, regression line",
    r"mv\.Density\(": "KDE",
    r"mv\.Dots\(": "bubble, dotplot",
    r"mv\.Rule\(": "threshold, reference line",
    r"mv\.link\(": "interactive, brushing",
    r"mv\.figure\(": "subplots, multi-panel",
    r"facet=": "facets, small multiples",
    r"colors=": "colours, palette, scheme, colormap",
}


def other_names(example: Example) -> str:
    return ", ".join(names for code, names in OTHER_NAMES.items() if re.search(code, example.code))


def of(example: Example) -> str:
    """All that the index's filter knows of an example."""
    arguments = re.findall(r"(\w+)=", example.code)
    told = example.name, example.title, example.reading, example.credit, example.family.title
    text = " ".join([*told, *example.uses, *arguments, other_names(example)])
    return listed(re.sub(r"\b(\w)-", r"\1", text))  # k-means is one word, as in words.js


def listed(text: str) -> str:
    """A text's different words as words.js takes them: in lower case, each after a space."""
    return "".join(f" {word}" for word in sorted(set(re.findall(r"[^\W_]+", text.lower()))))
