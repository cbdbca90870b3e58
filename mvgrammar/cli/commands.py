"""Every command. Each is named after the Python function that it calls."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from mvgrammar.cli.flags import FLAGS, READING, Flag, name_or_flag, name_or_none

_FITTED = "missing add_variables how flip"
_TRANSFORM = "transform pseudocount"
_ORDINATIONS = {
    "pca": f"columns scale {_TRANSFORM} n_components weights rotate rotation {_FITTED}",
    "svd": f"columns {_TRANSFORM} n_components weights {_FITTED}",
    "ca": f"columns n_components weights supplementary_rows supplementary_columns {_FITTED}",
    "mca": "columns n_components weights add_variables how flip",
    "famd": f"columns n_components weights {_FITTED}",
    "regression": f"responses predictors given weights distances metric scale {_TRANSFORM} "
    + _FITTED,
    "cca": f"responses predictors given {_FITTED}",
    "lda": f"by columns {_FITTED}",
    "mds": f"columns distances method n_components scale metric {_TRANSFORM} seed restarts "
    f"max_iter {_FITTED}",
    "tsne": f"columns distances perplexity n_components scale {_TRANSFORM} seed {_FITTED}",
}
# The tables that a fit's methods give, and the flags that each takes.
TESTS = {
    "test_variables": ("components", "permutations", "seed"),
    "anova": ("terms", "strata", "unit", "permutations", "seed"),
    "parallel_analysis": ("permutations", "seed"),
    "broken_stick": (),
    "outliers": ("k", "level"),
}
_GROUPS = f"by columns distances metric {_TRANSFORM} missing"
_TEST = f"{_GROUPS} strata permutations seed"
_CLUSTERING = "method metric optimal_order scale transform pseudocount"
_CELLS = (
    f"columns cluster {_CLUSTERING} center along clip limits row_clusters column_clusters "
    "row_annotations row_split"
)
_TABLES = "scores loadings correlations variance diagnostics test_variables"
_LOOKS = "palette font_size log neglog style"
_PANEL = f"width height title subtitle caption tooltip {_LOOKS}"
_COUNTS = "columns weights max_levels"
_LINKAGES = {"method": Flag("NAME", "complete, single, average, weighted or ward")}
_STRESSES = {"method": Flag("NAME", "metric, classical, relative, sammon or nonmetric")}
_GIVEN = {"given": Flag("COLUMNS", "columns whose effects are taken out first")}
_OUTLIERS = {"k": Flag("N", "how many components describe an ordinary row", int)}
_TERMS = {"by": Flag("COLUMNS", "the columns to test, each after those before it")}
_CLUSTERS = {"labels": Flag("COLUMN", "the column that gives each row's cluster")}
_NUMBERS = {"numbers": Flag("WHAT", "what to print: count, percent or none", name_or_none)}
_TRACKS = "left right top bottom"
_TOP = {"top": Flag("LAYERS", "tracks above the panel, as 'track(boxes)'")}
_EACH = {
    name: Flag("COLUMN[,...]", f"{FLAGS[name].help}; of several, a panel each")
    for name in ("x", "y", "color")
}
_PARTS = {"top": Flag("N", "how many columns keep their name", int)}
_CORRELATIONS = Flag("NAME", "pearson, spearman or kendall")


@dataclass(frozen=True)
class Command:
    """A function, its flags and what it writes.

    A chart with `fits` draws the result of one of those analyses, the first by default, and
    takes their flags too. An analysis with `tables` writes one of them, the first by default.
    `special` holds the flags that mean something else here than in other commands.
    """

    name: str
    writes: Literal["chart", "table", "page"]
    summary: str
    example: str
    flags: str
    fits: tuple[str, ...] = ()
    tables: str = ""
    special: Mapping[str, Flag] = field(default_factory=dict)

    @property
    def fit_flags(self) -> list[str]:
        """With several analyses, --method chooses among them, so theirs is --mds-method."""
        names = [name for fit in self.fits for name in COMMANDS[fit].flags.split()]
        if len(self.fits) > 1:
            names = ["method", *("mds_method" if name == "method" else name for name in names)]
        return [name for name in dict.fromkeys(names) if name not in self.flags.split()]

    @property
    def own_flags(self) -> list[str]:
        extra = ["add", "png_scale", "dpi"] if self.writes == "chart" else []
        extra += ["table"] if self.tables else []
        extra += [name for table in self.tables.split() for name in TESTS.get(table, ())]
        return list(dict.fromkeys([*self.flags.split(), *extra]))

    @property
    def all_flags(self) -> dict[str, Flag]:
        names = [*self.own_flags, *self.fit_flags, *READING]
        special = {**(_GIVEN if self.fits else {}), **self.special}
        return {name: special.get(name) or FLAGS[name] for name in names}


def _ordination(name: str, summary: str, example: str, tables: str = _TABLES) -> Command:
    return Command(
        name,
        "table",
        summary,
        example,
        _ORDINATIONS[name],
        (),
        tables,
        _STRESSES | _GIVEN | _OUTLIERS,
    )


_ALL = tuple(_ORDINATIONS)
# fmt: off
COMMANDS = {command.name: command for command in [
    Command("report", "page", "one offline page with the views that suit the table",
            "data.csv -o report.html", f"columns color weights title {_LOOKS}"),

    Command("biplot", "chart", "rows and variables on one map",
            "counts.csv --method ca -o map.svg",
            f"color layers components scaling scores stretch test search facet {_TRACKS} {_PANEL}",
            _ALL, special=_TOP | {"color": _EACH["color"]}),
    Command("scree", "chart", "each component's share of the variance",
            "data.csv -o scree.png", f"values reference top {_PANEL}", _ALL,
            special={"values": Flag("NAME", "percent or variance")}),
    Command("loadings", "chart", "what each variable gives to each component",
            "data.csv --components 1,2 -o loadings.png",
            f"components values kind top {_PANEL}", _ALL,
            special={"values": Flag("NAME", "raw, scaled, correlation, contribution or cos2")}),
    Command("correlation_circle", "chart", "the variables' correlations with two components",
            "data.csv --top 8 -o circle.png", f"components variables top color {_PANEL}", _ALL,
            special={"color": Flag("NAME", "contribution, cos2 or a colour")}),
    Command("shepard", "chart", "an MDS map's distances against the true ones",
            "data.csv --method nonmetric -o shepard.png", _PANEL, ("mds",),
            special=_STRESSES),
    Command("plot", "chart", "one panel of one or two columns",
            "data.csv --x weight --y height --layers points,smooth -o plot.png",
            f"x y color weights layers search facet {_TRACKS} {_PANEL}", special=_TOP | _EACH),
    Command("pairs", "chart", "every pair of columns",
            "data.xlsx --color species -o pairs.html",
            f"columns x y color weights lower upper diagonal size {_PANEL}",
            special={"x": Flag("COLUMNS", "in place of --columns, those across"),
                     "y": Flag("COLUMNS", "and those down")}),
    Command("parallel_coordinates", "chart", "a line for each row, through several columns",
            "data.csv --color species -o lines.html", f"columns color scale summary facet {_PANEL}",
            special={"scale": Flag("NAME", "range, true for z-scores, or false", name_or_flag),
                     "summary": Flag("NAME", "mean or median: draw the groups, not the rows")}),
    Command("bars", "chart", "counts or proportions",
            "survey.csv --x class --color survived --given class -o bars.png",
            f"x color weights given position max_levels numbers facet {_PANEL}",
            special=_NUMBERS | {"x": Flag("COLUMN[,...]", "a column, or several of yes and no")}),
    Command("mosaic", "chart", "a table of counts as tiles",
            "survey.csv --columns hair,eye --shade -o mosaic.png",
            f"{_COUNTS} survey color shade numbers facet {_PANEL}", special=_NUMBERS),
    Command("alluvial", "chart", "flows between the levels of several columns",
            "survey.csv --color survived -o flows.html",
            f"{_COUNTS} color min_share max_paths numbers facet {_PANEL}", special=_NUMBERS),
    Command("likert", "chart", "answers on a rating scale, as diverging bars",
            "survey.csv --levels never,sometimes,often -o ratings.png",
            f"columns levels neutral weights by sort numbers facet {_PANEL}",
            special=_NUMBERS | {"by": Flag("COLUMN", "a bar for each group under each question")}),
    Command("heatmap", "chart", "a clustered matrix",
            "genes.csv --scale -o heatmap.png",
            f"{_CELLS} cells {_TRACKS} dendrograms row_labels scheme numbers raster "
            f"legend_title {_PANEL}",
            special=_LINKAGES | _TOP),
    Command("composition", "chart", "each row's shares, as a stacked bar",
            "counts.csv --facet site --order cluster -o shares.png",
            f"columns top order facet tracks {_PANEL}",
            special=_PARTS | {"facet": Flag("COLUMN", "a block for each of this column's levels")}),
    Command("correlation_heatmap", "chart", "the correlations of all pairs of columns",
            "data.csv --numbers --triangle lower -o correlations.png",
            "columns weights method adjust cluster linkage clusters triangle cells numbers scheme "
            f"raster {_PANEL}",
            special={"method": _CORRELATIONS, "cluster": Flag(None, "put like columns together")}),
    Command("dendrogram", "chart", "a tree of the rows",
            "data.csv --method ward --scale --k 3 -o tree.png",
            f"k cut_height root labels color tracks {_PANEL}", ("hclust",), special=_LINKAGES),
    Command("silhouette", "chart", "how well each row sits in its cluster",
            "data.csv --method ward --scale --k 3 -o silhouette.png",
            f"k labels {_PANEL}", ("hclust",), special=_LINKAGES | _CLUSTERS),

    _ordination("pca", "principal component analysis", "data.csv --table loadings",
                f"{_TABLES} parallel_analysis broken_stick outliers imputed standardization "
                "component_correlations"),
    _ordination("svd", "singular value decomposition, not centred", "data.csv --table variance",
                f"{_TABLES} broken_stick"),
    _ordination("ca", "correspondence analysis", "counts.csv --table masses",
                f"{_TABLES} masses broken_stick"),
    _ordination("mca", "multiple correspondence analysis", "survey.csv --table loadings",
                f"{_TABLES} masses broken_stick"),
    _ordination("famd", "components of numbers and categories together",
                "data.csv --table loadings", f"{_TABLES} broken_stick"),
    _ordination("regression", "several responses on several predictors",
                "data.csv --responses a,b,c --predictors depth,salt --table coefficients",
                f"{_TABLES} coefficients r_squared observed_scores anova"),
    _ordination("cca", "canonical correspondence analysis",
                "data.csv --responses a,b,c --predictors depth,salt --table anova",
                f"{_TABLES} masses observed_scores anova"),
    _ordination("lda", "linear discriminant analysis", "data.csv --by species --table means",
                f"{_TABLES} coefficients means standardization"),
    _ordination("mds", "multidimensional scaling", "cities.csv --distances --method classical",
                "scores loadings correlations variance shepard test_variables broken_stick"),
    _ordination("tsne", "t-SNE", "data.csv --perplexity 20 -o map.csv",
                "scores loadings correlations test_variables"),
    Command("permanova", "table", "whether groups differ, by permutation",
            "data.csv --by site,year,site:year --metric braycurtis", f"{_TEST} terms unit",
            special={"by": Flag("COLUMNS", "the columns to test, and interactions such as a:b")}),
    Command("pairwise_permanova", "table", "which pairs of groups differ, by permutation",
            "data.csv --by site --metric braycurtis", f"{_TEST} unit adjust",
            special={"adjust": Flag("NAME", "holm, fdr or none", name_or_none)}),
    Command("dispersion", "table", "whether groups differ in spread",
            "data.csv --by site --metric braycurtis", _TEST, special=_TERMS),
    Command("centroid_distances", "table", "each row's distance to its group's centroid",
            "data.csv --by site --metric braycurtis", _GROUPS,
            special={"by": Flag("COLUMNS", "the columns that give the groups")}),
    Command("hclust", "table", "hierarchical clustering", "data.csv --method ward --k 3",
            f"columns distances {_CLUSTERING} k cut_height",
            tables="merges order segments silhouette",
            special=_LINKAGES),
    Command("silhouette_widths", "table", "how well each row sits in its given cluster",
            "data.csv --labels cluster --scale",
            f"labels columns distances metric scale {_TRANSFORM}", special=_CLUSTERS),
    Command("correlation", "table", "the correlation of each pair of columns",
            "data.csv --method spearman", "columns weights method adjust",
            special={"method": _CORRELATIONS}),
    Command("compare", "table", "whether each pair of groups differs, in each column",
            "genes.csv --by tissue --pairs liver:kidney --adjust fdr",
            "y by method pairs reference paired within adjust",
            special={"y": Flag("COLUMNS", "the columns to test; by default, all numeric ones"),
                     "method": Flag("NAME", "welch, wilcoxon or tukey"),
                     "reference": Flag("NAME", "the group to compare each of the others with"),
                     "adjust": Flag("NAME", "holm, fdr or none", name_or_none)}),
    Command("profiles", "table", "what sets each group apart", "data.csv --by cluster",
            "by columns weights"),
    Command("smooth", "table", "a fitted curve and its band", "data.csv --x weight --y height",
            "x y method span level by",
            special={"method": Flag("NAME", "loess, linear, inverse or orthogonal")}),
    Command("summarize", "table", "each group's mean with its interval, or its median or sum",
            "data.csv --y weight,height --by site --of se", "y by weights summary of level",
            special={"y": Flag("COLUMNS", "the numbers to sum up"),
                     "by": Flag("COLUMNS", "the columns that give the groups")}),
    Command("crosstab", "table", "counts, proportions and residuals",
            "survey.csv --columns class,survived --given class", f"{_COUNTS} survey given"),
    Command("chi_square", "table", "the test of independence",
            "survey.csv --columns hair,eye", f"{_COUNTS} survey"),
    Command("flows", "table", "the ribbons of an alluvial chart", "survey.csv", _COUNTS),
    Command("ratings", "table", "the shares of a likert chart", "survey.csv --columns q1,q2",
            "columns levels neutral weights by"),
    Command("shares", "table", "the shares of a composition", "counts.csv --top 5", "columns top",
            special=_PARTS),
    Command("tiles", "table", "the rectangles of a mosaic", "survey.csv", _COUNTS),
    Command("heatmap_cells", "table", "the cells of a heatmap", "genes.csv --row-clusters 3",
            _CELLS, special=_LINKAGES),
    Command("read", "table", "the table as it was read", "messy.xlsx --sheet 2 -o clean.csv", ""),
]}
# fmt: on
