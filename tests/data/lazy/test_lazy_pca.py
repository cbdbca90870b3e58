import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.lazy import sums
from tests import datasets
from tests.cases import AWKWARD
from tests.engines import fetched, in_duckdb, in_polars, people, told

ABCD = list("abcd")


def with_gaps():
    """Null, NaN and both infinities; a column that is empty, and one constant on the rows kept."""
    table = people()
    table.loc[[3, 9], "a"], table.loc[[9, 20], "b"] = np.nan, [np.inf, -np.inf]
    table = table.assign(empty=np.nan, flat=np.where(table.index == 3, 5.0, 0.1))
    arrow = pa.Table.from_pandas(table.drop(columns="c"), preserve_index=False)
    return arrow.append_column("c", pa.array([np.nan, *table["c"][1:]]))


def far_rows_dropped():
    table = people()
    table.loc[0, ["a", "b"]] = np.nan, 1e13
    return table


def odd_names():
    names = [*AWKWARD, "*", "^a.*$", "back`tick", "c1", "x"]
    values = np.random.default_rng(0).normal(size=(40, len(names)))
    return pd.DataFrame(values, columns=names).assign(
        **{"PC1": "mine", 'odd.`"name': "text", "key": people(40)["key"]}
    )


def of_many_types():
    table = people()
    types = {"a": pa.int16(), "b": pa.float32(), "c": pa.decimal128(12, 3)}
    arrow = pa.Table.from_pandas(table.assign(a=table["a"].round(), d=table["d"] > 0))
    return arrow.cast(pa.schema([(f.name, types.get(f.name, f.type)) for f in arrow.schema]), False)


CASES = {
    "plain": (people, {}),
    "unscaled": (people, {"columns": ABCD, "scale": False, "n_components": 0.9}),
    "weights": (people, {"weights": "weight", "column_weights": {"a": 2, "d": 0}}),
    "gaps dropped": (with_gaps, {"weights": "weight"}),
    "gaps filled": (with_gaps, {"weights": "weight", "missing": "mean"}),
    "a constant kept": (with_gaps, {"scale": False, "n_components": 5}),
    "far from zero": (lambda: people().assign(a=lambda t: t["a"] + 1e9), {}),
    "far rows dropped": (far_rows_dropped, {}),
    "too large to square": (lambda: people().assign(a=lambda t: t["a"] * 1e200), {}),
    "too small to square": (lambda: people().assign(a=lambda t: t["a"] * 1e-200), {}),
    "1e-9 beside 1e12": (
        lambda: people().assign(a=lambda t: t["a"] * 1e-9, b=lambda t: t["b"] * 1e12),
        {"scale": False},
    ),
    "collinear": (lambda: people().assign(e=lambda t: t["a"] - 2 * t["b"]), {"n_components": 6}),
    "three rows": (lambda: people(3), {"columns": ABCD}),
    "odd names": (odd_names, {"n_components": 2}),
    "many types": (of_many_types, {"columns": ABCD}),
}


@pytest.mark.parametrize("case", CASES)
def test_a_fit_equals_that_in_memory(lazy, case):
    make, options = CASES[case]
    table = lazy(make())
    expected, warnings = told(mv.pca, make(), **options)
    fit, own_warnings = told(mv.pca, table, **options)
    assert own_warnings == warnings
    assert repr(fit) == repr(expected)
    assert_frame_equal(fit.variance, expected.variance, rtol=1e-7, atol=0)
    assert_frame_equal(fit.loadings, expected.loadings, atol=1e-7)
    assert_frame_equal(fit.correlations, expected.correlations, atol=1e-7)
    assert type(fit.scores) is type(table)
    scores, wanted = fetched(fit.scores, "key"), expected.scores
    assert list(scores) == list(wanted)
    assert list(scores["key"]) == list(wanted["key"])
    for name in fit.components:
        np.testing.assert_allclose(scores[name], wanted[name], atol=1e-6 * wanted[name].std())


def test_a_fit_equals_prcomp(lazy):
    fit = mv.pca(lazy(datasets.iris()), scale=True)
    # R's prcomp(iris[1:4], scale = TRUE)
    deviations = [1.7083611, 0.9560494, 0.3830886, 0.1439265]
    np.testing.assert_allclose(np.sqrt(fit.variance["variance"]), deviations, atol=1e-7)


@pytest.mark.parametrize("columns", [2, 12])
def test_a_fit_takes_two_passes_and_its_scores_none(lazy, passes, columns):
    values = np.random.default_rng(0).normal(size=(50, columns))
    fit = mv.pca(lazy(pd.DataFrame(values).rename(columns=str)), n_components=2)
    assert is_lazy(fit.scores)
    mv.scree(fit), mv.loadings(fit), mv.correlation_circle(fit)
    assert passes == [1, 1]


@pytest.mark.parametrize("missing", ["drop", "mean"])
def test_new_rows_stay_lazy(lazy, missing):
    fit, new = mv.pca(people(), ABCD, missing=missing).flip(2), lazy(with_gaps())
    expected, warnings = told(fit.transform, with_gaps())
    placed, own_warnings = told(fit.transform, new)
    assert own_warnings == warnings != []
    assert type(placed) is type(new)
    assert_frame_equal(fetched(placed, "key"), expected.reset_index(drop=True), check_dtype=False)


@pytest.mark.parametrize(
    "method",
    [
        lambda table: mv.svd(table, ABCD),
        lambda table: mv.lda(table, "group", ABCD),
        lambda table: mv.mds(table, ABCD, method="classical"),
    ],
)
def test_other_linear_fits_place_lazy_rows(method):
    fit = method(people(60))
    assert_frame_equal(fetched(fit.transform(in_polars(people())), "key"), fit.transform(people()))


def test_the_rest_of_a_fit_equals_that_in_memory(lazy):
    options = {"columns": ["a", "b", "c", "flat"], "weights": "weight", "n_components": 2}
    fit, expected = (
        told(mv.pca, t, **options)[0].flip(1) for t in (lazy(with_gaps()), with_gaps())
    )
    rows, variables = fit.coordinates("columns")
    np.testing.assert_allclose(
        fetched(rows, "key")[["PC1", "PC2"]], expected.coordinates("columns")[0][["PC1", "PC2"]]
    )
    assert_frame_equal(variables, expected.coordinates("columns")[1])
    assert_frame_equal(fit.diagnostics, expected.diagnostics)
    assert_frame_equal(fit.reconstruct(1), expected.reconstruct(1))
    assert_frame_equal(fit.transform(people(5)), expected.transform(people(5)))
    added = fit.add_variables("d")
    assert_frame_equal(added.loadings, expected.add_variables("d").loadings)
    assert type(added.scores) is type(rows)


def test_a_name_that_differs_only_in_case_makes_way_where_it_must(lazy):
    scores = mv.pca(lazy(people(9)[["a", "b"]].assign(pc1="mine"))).scores
    polars = type(scores).__name__ == "LazyFrame"
    assert list(fetched(scores)) == ["PC1", "PC2", "pc1" if polars else "pc1_"]


REFUSALS = {
    "Did you mean 'weight'": (people, {"columns": ["a", "wieght"]}),
    "'group' is not numeric": (people, {"columns": ["a", "group"]}),
    "weights must name a column": (people, {"weights": np.ones(300)}),
    "weights='group' must be numbers": (people, {"weights": "group"}),
    "weights='a' is missing, infinite or negative in [0-9]+ rows": (people, {"weights": "a"}),
    "zero in every row": (lambda: people().assign(weight=0), {"weights": "weight"}),
    "'a' is missing in 2 rows": (with_gaps, {"missing": "raise"}),
    "has 0 rows; at least 2": (lambda: pa.Table.from_pandas(people()).slice(0, 0), {}),
    "has 1 row with a weight and no missing values": (
        lambda: pd.DataFrame({"a": [1, 2, None], "b": [None, 1, 2]}),
        {},
    ),
    "no values in 'empty'": (with_gaps, {"columns": "empty"}),
    "no variation": (lambda: pd.DataFrame({"a": [0.3, 0.1 + 0.2]}), {}),
    "no numeric columns": (lambda: people()[["group"]], {}),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals(lazy, message):
    make, options = REFUSALS[message]
    with pytest.raises(mv.DataError, match=message):
        mv.pca(lazy(make()), **options)


def test_too_many_columns_are_refused_before_any_pass(passes):
    wide = in_polars(pd.DataFrame(np.eye(sums.MOST_COLUMNS + 1)).rename(columns=str))
    for analysis in (mv.pca, mv.correlation):
        with pytest.raises(mv.DataError, match=f"up to {sums.MOST_COLUMNS} columns"):
            analysis(wide)
    assert passes == []


def test_rows_are_not_matched_by_position():
    with pytest.raises(mv.DataError, match="no order by which to match rows"):
        mv.pca(in_duckdb(people()), ["a", "b"]).add_variables(people()[["c"]])
