"""Every analysis and chart on every awkward table: a result, or a refusal that is expected."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests.awkward.calls import ANALYSES, CHARTS, Given
from tests.awkward.refusals import REFUSALS, UNDEFINED
from tests.awkward.tables import TABLES
from tests.pictures import SVG, Picture

pytestmark = pytest.mark.filterwarnings("error", "ignore::mvgrammar.DataWarning")
# The columns that we compute, as opposed to those of the table that a result repeats.
COMPUTED = re.compile(
    r"(PC|SV|CA|MCA|CCA|FAMD|LD|RDA|MDS|tSNE)\d+|(adjusted_)?(variance|proportion)|cumulative|cos2|mass"
    r"|contribution|estimate|standardized|std_error|p_value|r_squared|(map_)?distance|target"
    r"|height|[xy]2?|r|shown|count|expected|residual|statistic|cramers_v|start|end|lower|upper"
)
every_table = pytest.mark.parametrize("table", TABLES)


def attempt(calls, call, table):
    """The call's result. None if it is to be refused, and was, for the reason expected."""
    given = Given(TABLES[table]())
    for reason, refused in REFUSALS.get(table, {}).items():
        if call in refused:
            with pytest.raises(mv.DataError, match=re.escape(reason)):
                calls[call](given)
            return None
    result = calls[call](given)
    if isinstance(given.data, pd.DataFrame):
        pd.testing.assert_frame_equal(given.data, TABLES[table](), check_exact=True)
    return result


def assert_finite(result, undefined=()):
    for name, values in result.select_dtypes("number").items():
        if isinstance(name, str) and COMPUTED.fullmatch(name):
            values = values.to_numpy(dtype=float)
            assert not np.isinf(values).any(), name
            assert name in undefined or not np.isnan(values).any(), name


def shapes(picture):
    """The outlines, lines and images that were drawn from data."""
    for group in picture.svg.iter(f"{SVG}g"):
        if re.match(r"mark-(?!text|group)\w+ role-mark", group.get("class", "")):
            yield from (shape for shape in group if is_visible(shape))


def is_visible(shape):
    painted = {shape.get("fill"), shape.get("stroke")} - {None, "none", "transparent"}
    has_extent = shape.tag != f"{SVG}path" or len(shape.get("d", "")) > len("M0,0")
    return (
        bool(painted or shape.tag == f"{SVG}image") and has_extent and shape.get("opacity") != "0"
    )


def assert_drawn(chart):
    picture = Picture(chart)
    json.dumps(picture.spec, allow_nan=False)
    assert list(shapes(picture))
    geometry = (e.get(name, "") for e in picture.svg.iter() for name in ("d", "transform", "width"))
    assert not re.search("NaN|Infinity|undefined", " ".join(geometry))
    assert not re.search(r"\b(NaN|nan|NaT|undefined)\b|<NA>|\[object", picture.prose)
    assert picture.overprints() == []
    assert picture.clipped() == []


@every_table
@pytest.mark.parametrize("analysis", ANALYSES)
def test_an_analysis_gives_tables_or_the_refusal_expected(analysis, table):
    for result in attempt(ANALYSES, analysis, table) or []:
        assert not result.empty
        assert result.columns.is_unique
        assert_finite(result, UNDEFINED.get(table, {}).get(analysis, ()))


@every_table
@pytest.mark.parametrize("chart", CHARTS)
def test_a_chart_is_drawn_or_gives_the_refusal_expected(chart, table):
    if (drawn := attempt(CHARTS, chart, table)) is not None:
        assert_drawn(drawn)


def test_the_matrix_has_every_analysis_and_chart():
    homes = {n: getattr(mv, n).__module__.split(".")[1] for n in mv.__all__ if n.islower()}
    for calls, folder, exempt in (
        (ANALYSES, "analysis", set()),
        (CHARTS, "charts", {"selected_rows"}),
    ):
        public = {name for name, home in homes.items() if home == folder}
        assert public - {call.split()[0] for call in calls} == exempt


def test_every_refusal_is_a_cell_of_the_matrix():
    assert REFUSALS.keys() <= TABLES.keys()
    for reasons in REFUSALS.values():
        refused = [call for calls in reasons.values() for call in calls]
        assert len(set(refused)) == len(refused)
        assert set(refused) <= ANALYSES.keys() | CHARTS.keys()


def test_a_blank_picture_is_caught():
    import altair as alt

    empty = alt.Chart({"values": [{"x": None}]}).mark_point()
    with pytest.raises(AssertionError):
        assert_drawn(empty.encode(alt.X("x:Q").scale(domain=[0, 1])))


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_coordinate_that_is_no_number_is_caught(value):
    with pytest.raises(AssertionError, match="MDS2"):
        assert_finite(pd.DataFrame({"MDS1": [0.0, 1.0], "MDS2": [1.0, value]}))


def test_a_numpy_warning_is_caught():
    with pytest.raises(RuntimeWarning):
        attempt({"leak": lambda _: np.zeros(1) / 0}, "leak", "plain")
