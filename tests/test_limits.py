"""docs/limits.md states the constants, and each limit refuses before it asks for memory."""

import csv
import importlib
import json
import re
import subprocess
import sys

import pytest

from tests.datasets import ROOT
from tests.oversized import CALLS

# Each row of the page, and the constant that it states.
LIMITS = {
    "Bytes of a file, before and after decompression": "data.files.limits.MOST_BYTES",
    "Bytes of JSON": "data.files.limits.MOST_JSON_BYTES",
    "Rows × columns of a file": "data.files.limits.MOST_CELLS",
    "Columns of a file": "data.files.limits.MOST_COLUMNS",
    "Rows in `mds`": "analysis.ordinations.methods.mds.MOST_ROWS",
    "Rows in classical `mds`": "analysis.ordinations.methods.mds_classical.MOST_ROWS",
    "Rows in `tsne`": "analysis.ordinations.methods.tsne.MOST_ROWS",
    "Leaves of a tree, in `hclust` or `heatmap`": "analysis.distances.MOST_ROWS",
    "Leaves with `optimal_order=True`": "analysis.clustering.hclust.MOST_ORDERED",
    "Columns in `correlation` and `correlation_heatmap`": (
        "analysis.summaries.correlation.MOST_COLUMNS"
    ),
    "Pairs of groups in `compare`": "analysis.comparisons.contrasts.MOST_PAIRS",
    "Tests in `compare`": "analysis.comparisons.compare.MOST_TESTS",
    "Terms in `regression`": "analysis.ordinations.families.constraint.MOST_TERMS",
    "Rows × terms in `regression`": "analysis.ordinations.families.constraint.MOST_CELLS",
    "Rows under a test's or regression's `metric`": (
        "analysis.ordinations.families.proximities.MOST_PAIRED"
    ),
    "Rows × levels of a tested term": "analysis.permutations.terms.MOST_CELLS",
    "Cells that `ca` builds from a long table": "analysis.ordinations.methods.ca.MOST_CELLS",
    "Levels of a question in `mca`": "analysis.ordinations.results.projection.MOST_LEVELS",
    "Rows × levels in `mca`": "analysis.ordinations.methods.mca.MOST_CELLS",
    "Cells of a table with `survey=True`": "analysis.counts.rao_scott.MOST_CELLS",
    "Levels of a counted variable": "data.contingency.counting.MOST_LEVELS",
    "Pixels in `width`, `height` or `size`": "layout.frame.LARGEST_SIDE",
    "Levels in `color`": "scales.keys.MOST_COLORS",
    "Panels of a `facet`, or of a list of columns": "render.facets.MOST_PANELS",
    "Levels on an axis": "scales.axes.MOST_LEVELS",
    "Variables in `pairs`": "charts.panels.pairs_source.MOST_VARIABLES",
    "Columns in `parallel_coordinates`": "scales.axes.MOST_LEVELS",
    "Rows × columns in `parallel_coordinates`": "charts.wide.parallel.MOST_VALUES",
    "Rows with `Points(raster=False)`": "layers.rows.points.MOST_POINTS_FORCED",
    "Rows with `Smooth(residuals=True)`": "layers.rows.points.MOST_POINTS",
    "Rows in a biplot of three components": "charts.ordinations.maps.rotating.MOST_ROWS",
    "Arrows in a layer or a `correlation_circle`": "layers.variables.arrows.MOST_ARROWS",
    "Variables in `CalibratedAxes`": "layers.variables.calibrated.MOST_AXES_NAMED",
    "Lines in `Projections`": "layers.variables.calibrated.MOST_PERPENDICULARS",
    "Variables in `loadings`": "charts.ordinations.loadings.MOST_NAMED",
    "Rows with `search=True`": "layers.rows.search.MOST_SEARCHED",
    "Points that `Lines` joins": "layers.summaries.lines.MOST_CORNERS",
    "Rows in a `composition`": "charts.trees.composition.MOST_ROWS",
    "`Brackets` in a panel": "layers.comparisons.brackets.MOST_BRACKETS",
    "Bins in a `Histogram`": "layers.summaries.histogram.MOST_BINS",
    "Cells of a heatmap with `raster=False`": "layers.matrix.panels.MOST_CELLS",
    "Blocks on one side of a heatmap": "analysis.clustering.sides.MOST_BLOCKS",
    "Annotations on one side of a heatmap": "analysis.clustering.annotations.MOST_ANNOTATIONS",
    "Tiles in a `mosaic`, empty ones included": "charts.categorical.mosaic.MOST_TILES",
    "Ribbons in an `alluvial`, after merging": "layers.counts.flows.MOST_RIBBONS",
    "Pixels of a PNG, or of a PDF or SVG with rasters": "render.printing.MOST_PIXELS",
    "Columns analysed inside an engine": "data.lazy.sums.MOST_COLUMNS",
    "Combinations counted inside an engine": "data.lazy.counts.MOST_GROUPS",
    "Rows fetched for a method that needs them all": "data.engines.table.MOST_ROWS",
    "Rows × columns fetched for such a method": "data.engines.table.MOST_CELLS",
}
# Past these, the work is done another way and nothing is refused.
SWITCHES = {
    "analysis.counts.crosstab.MOST_CELLS_LISTED",
    "analysis.summaries.loess.MOST_EXACT_IN_BAND",
    "analysis.summaries.loess.MOST_EXACT_IN_CURVE",
    "data.contingency.rating_scale.MOST_CODES",
    "data.snapshots.MOST_CELLS_COPIED",
    "layers.rows.raster.MOST_COMPACT_OUTLIERS",
    "layers.rows.raster.MOST_OUTLIERS",
    "layers.core.lettering.MOST_TRIED",
    "layers.matrix.margins.MOST_LINES",
    "layers.rows.labels.MOST_LABELS",
    "layers.rows.points.MOST_COMPACT_POINTS",
}
PAGE = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
WAY_OUT = (
    r"\. (Map|Take|Leave|Choose|Use|Lump|Bin|Analyse|Fit|Name|Pass|Count|Keep|Round|Add) |must be a"
)


def constant(path):
    module, _, name = path.rpartition(".")
    return getattr(importlib.import_module(f"mvgrammar.{module}"), name)


def stated(areas=r"\w+"):
    rows = re.findall(rf"^\| (?:{areas}) \| (.+?) \| ([\d,]+) \|", PAGE, flags=re.MULTILINE)
    return {what: int(figure.replace(",", "")) for what, figure in rows}


def test_the_page_states_the_constants():
    others = {
        "Characters in a cell of delimited text": csv.field_size_limit(),
        "Levels in `dash`, `line_width` or `opacity`": len(constant("scales.keys._DASHES")),
        "Levels in `shape`": len(constant("scales.keys.SHAPES")),
    }
    assert stated() == {what: constant(path) for what, path in LIMITS.items()} | others
    assert f"{constant('data.snapshots.MOST_CELLS_COPIED'):,} cells keeps no copy" in PAGE


def test_no_limit_is_missing_from_the_page():
    found, package = set(), ROOT / "mvgrammar"
    for path in package.rglob("*.py"):
        module = ".".join(path.relative_to(package).with_suffix("").parts)
        targets = re.findall(r"^([A-Z_, ]+) = ", path.read_text(encoding="utf-8"), re.MULTILINE)
        found |= {f"{module}.{name}" for name in re.findall(r"\bMOST_\w+", " ".join(targets))}
    # The report's own choices leave things out, and say so on its page.
    unlisted = found - set(LIMITS.values()) - SWITCHES
    assert {name for name in unlisted if not name.startswith("cli.")} == set()


def test_every_limit_is_tried():
    # Files have their own tests under a cap, in tests/data/files.
    assert CALLS.keys() == stated("Analyses|Charts|Engines").keys()


@pytest.fixture(scope="module")
def outcomes():
    command = [sys.executable, "-m", "tests.oversized"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory through /proc")
@pytest.mark.xdist_group("limits")
class TestUnderAMemoryCap:
    @pytest.mark.parametrize("what", CALLS)
    def test_a_limit_refuses_and_says_what_to_do(self, outcomes, what):
        for kind, message in outcomes[what]:
            assert kind == "DataError", message
            assert re.search(WAY_OUT, message)
            if "fetched for such" not in what:  # that one is told as a number of rows
                assert re.search(rf"\b{stated()[what]}\b", message.replace(",", ""))

    def test_the_cap_holds(self, outcomes):
        assert outcomes["the cap"][0][0] == "MemoryError"

    def test_what_needs_no_limit_fits(self, outcomes):
        assert {kind for kind, _ in outcomes["no limit"]} == {"done"}, outcomes["no limit"]
