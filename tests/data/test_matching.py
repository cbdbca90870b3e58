"""A second table is matched by label, whatever the order of its rows."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist, squareform

import mvgrammar as mv
from mvgrammar.data.matching import matched
from tests.awkward.tables import plain

MEASURED = ["a", "b", "c"]
NUMBERS = plain(8)[MEASURED]
IDS, TEXTS = np.arange(101, 109), np.array([f"s{i}" for i in range(8)])
SITES, YEARS = np.repeat([*"pqrs"], 2), np.tile([2020, 2021], 4)
Z = np.array([2.5, 0.5, 7.5, 1.5, 4.5, 9.5, 3.5, 8.5])


def second(**keys):
    return pd.DataFrame(keys).assign(z=Z)


# The first table, and a second whose `z` belongs to its rows in the order of Z.
PAIRS = {
    "a shared number": (NUMBERS.assign(sample=IDS), second(sample=IDS)),
    "numbers from 0": (NUMBERS.assign(sample=IDS[::-1] - 101), second(sample=IDS[::-1] - 101)),
    "numbers and text": (NUMBERS.assign(sample=IDS), second(sample=IDS.astype(str))),
    "numbers and floats": (NUMBERS.assign(sample=IDS), second(sample=IDS * 1.0)),
    "shared text": (NUMBERS.assign(sample=TEXTS), second(sample=TEXTS)),
    "text before the IDs": (NUMBERS.assign(note=[*"ABCDEFGH"], sample=TEXTS), second(sample=TEXTS)),
    "text under two names": (NUMBERS.assign(note=[*"ABCDEFGH"], sample=TEXTS), second(id=TEXTS)),
    "a column and an index": (NUMBERS.assign(sample=IDS), second(sample=IDS).set_index("sample")),
    "an unnamed index": (NUMBERS.assign(sample=IDS), second().set_axis(IDS)),
    "an index and a column": (NUMBERS.set_axis(pd.Index(IDS, name="sample")), second(sample=IDS)),
    "two indexes": (NUMBERS.set_axis(TEXTS), second().set_axis(TEXTS)),
    "dates": (
        NUMBERS.assign(day=pd.date_range("2020", periods=8)),
        second(day=pd.date_range("2020", periods=8)),
    ),
    "a key of two parts": (NUMBERS.assign(site=SITES, year=YEARS), second(site=SITES, year=YEARS)),
}
every_pair = pytest.mark.parametrize(("data", "other"), PAIRS.values(), ids=PAIRS)
seeded = pytest.mark.parametrize("seed", range(3))


def shuffled(table, seed):
    rows = table.sample(frac=1, random_state=seed)
    return rows.reset_index(drop=True) if table.index[0] == 0 and not table.index.name else rows


def annotated(data, other, name="z", **options):
    cells = mv.heatmap_cells(data, cluster=None, row_annotations=other, **options)
    return cells.groupby("row_position", observed=True)[name].first().tolist()


@seeded
@every_pair
def test_annotations_follow_their_labels(data, other, seed):
    assert annotated(data, shuffled(other, seed)) == Z.tolist()


@seeded
@every_pair
def test_added_variables_follow_their_labels(data, other, seed):
    fit = mv.pca(data, MEASURED)
    added = fit.add_variables(shuffled(other, seed)).correlations
    assert added["variable"].tolist() == [*MEASURED, "z"]
    assert added["PC1"].iloc[-1] == pytest.approx(np.corrcoef(Z, fit.scores["PC1"])[0, 1])


@pytest.mark.parametrize("ids", [IDS, TEXTS])
def test_tables_with_no_index_are_matched_on_their_ids(ids):
    data, other = pl.from_pandas(NUMBERS.assign(id=ids)), pl.from_pandas(second(id=ids)).reverse()
    assert annotated(data, other) == Z.tolist()
    fit = mv.pca(data, MEASURED)
    assert_allclose(*(fit.add_variables(t).loadings["PC1"] for t in (other, Z)))


def test_the_key_is_neither_a_strip_nor_a_column_of_cells():
    data, other = PAIRS["a shared number"]
    cells = mv.heatmap_cells(data, row_annotations=other)
    assert set(cells["column"]) == set(MEASURED)
    assert "sample" not in cells


def test_one_row_may_describe_several():
    regions = pd.DataFrame({"site": [*"srqp"], "region": [*"SRQP"]})
    assert annotated(NUMBERS.assign(site=SITES), regions, "region") == [*"PPQQRRSS"]


def test_columns_cut_from_the_table_are_all_kept():
    data = NUMBERS.assign(age=IDS, z=Z)
    fit = mv.pca(data, MEASURED).add_variables(data[["age", "z"]])
    assert fit.loadings["variable"].tolist()[3:] == ["age", "z"]


def test_columns_are_annotated_through_a_column_of_their_names():
    units = pd.DataFrame({"note": [*"xyz"], "variable": [*"cab"], "unit": ["m", "g", "s"]})
    cells = mv.heatmap_cells(NUMBERS, column_annotations=units)
    assert cells.groupby("column", observed=True)["unit"].first().to_dict() == {
        "a": "g",
        "b": "s",
        "c": "m",
    }


@pytest.mark.parametrize(
    ("data", "other", "message"),
    [
        (
            NUMBERS.assign(sample=IDS, tube=TEXTS),
            second(sample=IDS, tube=TEXTS[::-1]),
            "disagree: its 'sample' to the table's 'sample', or its 'tube' to the table's 'tube'",
        ),
        (NUMBERS.assign(mother=TEXTS, child=TEXTS[::-1]), second(id=TEXTS), "'mother'.*'child'"),
        (NUMBERS.assign(sample=IDS), second(id=IDS[::-1]), "index.*'id' to the table's 'sample'"),
        (NUMBERS.assign(site=SITES), second(site=SITES[::-1]), "index.*'site' to the table's"),
        (NUMBERS.assign(sample=IDS), second(sample=IDS + 100), r"\(201, 202.*\(101, 102"),
        (NUMBERS.assign(sample=IDS), second(sample=IDS.clip(102)), "102 more than once"),
    ],
)
def test_a_key_in_doubt_is_refused(data, other, message):
    with pytest.raises(mv.DataError, match=message):
        matched(other, data, "other")


def test_labels_that_match_nothing_are_reported():
    data, other = PAIRS["a shared number"]
    with pytest.warns(mv.DataWarning, match=r"nothing for 1 row \(101\).*labels 999 match no row"):
        assert annotated(data, other.replace(101, 999))[1:] == Z[1:].tolist()
    with pytest.warns(mv.DataWarning, match="labels 'd' match no column"):
        mv.heatmap_cells(NUMBERS, column_annotations=dict(zip("abcd", "wxyz", strict=True)))


def test_a_table_that_covers_all_the_rows_may_cover_more():
    data, other = PAIRS["a shared number"]
    assert annotated(data[3:].reset_index(drop=True), other) == Z[3:].tolist()


def test_a_renumbered_table_is_not_taken_for_the_first_rows():
    with pytest.raises(mv.DataError, match="can't be matched"):
        mv.pca(NUMBERS).add_variables(second()[2:].reset_index(drop=True))


@pytest.mark.parametrize("ids", [IDS, TEXTS])
@pytest.mark.parametrize("kind", [pd.Series, dict])
def test_weights_follow_their_labels(ids, kind):
    data, weights = NUMBERS.assign(sample=ids), kind(pd.Series(Z, ids)[::-1])
    ours, expected = (mv.pca(data, MEASURED, weights=w).variance for w in (weights, Z))
    pd.testing.assert_frame_equal(ours, expected)
    with pytest.raises(mv.DataError, match="weights has nothing for 1 row"):
        mv.pca(data, MEASURED, weights=kind(pd.Series(Z, ids)[1:]))


@pytest.mark.parametrize("ids", [IDS, TEXTS])
def test_a_tree_follows_its_labels(ids):
    data = NUMBERS.assign(sample=ids)
    trees = (mv.hclust(table, MEASURED) for table in (data, shuffled(data, 0)))
    cells = [mv.heatmap_cells(data, MEASURED, row_tree=t, row_clusters=3) for t in trees]
    ours, theirs = (
        {frozenset(g) for _, g in c.groupby("row_cluster", observed=True)["row"]} for c in cells
    )
    assert ours == theirs


@pytest.mark.parametrize("ids", [IDS, TEXTS])
@pytest.mark.parametrize("indexed", [True, False])
def test_data_follows_the_labels_of_distances(ids, indexed):
    distances = pd.DataFrame(squareform(pdist(NUMBERS)), ids if indexed else None, ids)
    scores = mv.mds(shuffled(second(sample=ids), 0), distances=distances).scores
    assert scores["z"].to_dict() == dict(zip(ids, Z, strict=True))


def test_data_that_cannot_be_matched_to_distances_is_reported():
    distances = pd.DataFrame(squareform(pdist(NUMBERS)), TEXTS, TEXTS)
    with pytest.warns(mv.DataWarning, match="taken in their order"):
        mv.mds(second(), distances=distances)
    with pytest.raises(mv.DataError, match="can't be matched"):
        mv.mds(second(sample=[*"ABCDEFGH"]), distances=distances)


@pytest.mark.parametrize("as_table", [True, False])
def test_a_starting_map_follows_its_labels(as_table):
    data = NUMBERS.assign(sample=TEXTS)
    starts = (mv.pca(table, n_components=2).flip(2) for table in (data, shuffled(data, 0)))
    with pytest.warns(mv.DataWarning, match="short of convergence"):
        fits = [mv.mds(data, init=s.scores if as_table else s, max_iter=1) for s in starts]
    assert_allclose(*(fit.scores["MDS1"] for fit in fits), atol=1e-6)


def test_given_axes_that_share_only_some_names_are_refused():
    with pytest.raises(mv.DataError, match="Give both the same names"):
        mv.ordination(NUMBERS[["a", "b"]], pd.DataFrame({"b": [1, 2], "c": [3, 4]}))


def test_the_rows_of_a_matrix_of_correlations_follow_their_labels():
    ordered, reversed_ = (mv.correlation_heatmap(NUMBERS.corr()[::step]) for step in (1, -1))
    assert ordered.to_json() == reversed_.to_json()
