import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets


def wide(cells, name="shown"):
    return cells.pivot(index="row", columns="column", values=name)


def order(cells, side="row"):
    return cells.sort_values(f"{side}_position")[side].drop_duplicates().tolist()


def by_row(cells, name):
    return cells.drop_duplicates("row").set_index("row")[name]


def leaves(table, **options):
    return mv.hclust(table, **options).order["label"].tolist()


@pytest.mark.parametrize("cluster", ["both", "rows", "columns", None])
def test_each_side_is_in_its_trees_order_or_the_tables(cluster):
    cars, how = datasets.mtcars(), {"method": "average", "metric": "cityblock"}
    cells = mv.heatmap_cells(cars, cluster=cluster, **how)
    assert list(cells) == ["row", "column", "row_position", "column_position", "value", "shown"]
    for side, table in (("row", cars), ("column", cars.T)):
        ordered = cluster in ("both", f"{side}s")
        assert order(cells, side) == (leaves(table, **how) if ordered else list(table.index))
    assert_allclose(wide(cells, "value").loc[cars.index, cars.columns], cars)


@pytest.mark.parametrize("along", ["columns", "rows"])
@pytest.mark.parametrize(
    ("center", "scale"), [("mean", False), ("median", False), ("median", True), (None, True)]
)
def test_centring_and_scaling_skip_gaps_and_come_before_clustering(center, scale, along):
    cars = datasets.mtcars().astype(float)
    cars.iloc[3, 2] = cars.iloc[7, 0] = np.nan
    lines = cars if along == "columns" else cars.T
    wanted = (lines - lines.agg(center or "mean")) / (lines.std() if scale else 1)
    wanted = wanted if along == "columns" else wanted.T
    cells = mv.heatmap_cells(cars, center=center, scale=scale, along=along)
    assert_allclose(wide(cells).loc[cars.index, cars.columns], wanted, atol=1e-12)
    assert order(cells) == leaves(wanted)


def test_scaling_keeps_the_digits_of_columns_far_from_zero():
    small = np.random.default_rng(0).integers(0, 99, (30, 3)) / 64
    near, far = (mv.heatmap_cells(small + by, scale=True, cluster=None) for by in (0, 1e12))
    assert_allclose(far["shown"], near["shown"], atol=1e-13)


def test_clipping_changes_only_what_is_shown():
    cars = datasets.mtcars()
    plain, clipped = mv.heatmap_cells(cars), mv.heatmap_cells(cars, clip=(0.1, 0.9))
    pd.testing.assert_frame_equal(plain.drop(columns="shown"), clipped.drop(columns="shown"))
    assert_allclose(clipped["shown"], plain["value"].clip(*np.quantile(cars, [0.1, 0.9])))
    centred = mv.heatmap_cells(cars, scale=True, clip=(0.1, 0.9))["shown"]
    assert centred.min() == -centred.max()


def test_an_outlier_is_clipped_only_on_request():
    values = np.random.default_rng(0).normal(size=(100, 5))
    values[0, 0] = 1000
    shown = wide(mv.heatmap_cells(values, cluster=None, scale=True))
    assert_allclose(shown, (values - values.mean(axis=0)) / values.std(axis=0, ddof=1))


def test_a_clip_that_leaves_one_value_is_not_applied():
    with pytest.warns(mv.DataWarning, match="leaves one value, 0"):
        assert mv.heatmap_cells(np.eye(30), clip=(0.1, 0.9))["shown"].max() == 1


def test_ready_trees_are_matched_by_label():
    cars = datasets.mtcars()
    rows, columns = mv.hclust(cars[::-1], scale=True), mv.hclust(cars.T[::-1], metric="cosine")
    for table in (cars, cars.reset_index(), pl.from_pandas(cars.reset_index())):
        cells = mv.heatmap_cells(table, row_tree=rows, column_tree=columns, row_clusters=3)
        assert order(cells) == rows.order["label"].tolist()
        assert order(cells, "column") == columns.order["label"].tolist()
        assert by_row(cells, "row_cluster").to_dict() == rows.cut(3)["cluster"].to_dict()


def test_a_tree_fits_its_own_table_though_labels_repeat():
    iris = datasets.iris().set_index("species")
    tree = mv.hclust(iris, method="ward")
    cells = mv.heatmap_cells(iris, cluster=None, row_tree=tree)
    assert_allclose(cells["value"], iris.iloc[tree.order["row"]].to_numpy().ravel())


def test_empty_lines_come_last_and_in_no_cluster():
    cars = datasets.mtcars().astype(float)
    cars.loc["Valiant"] = cars["hp"] = np.nan
    cells = mv.heatmap_cells(cars, scale=True, row_clusters=2)
    assert (order(cells)[-1], order(cells, "column")[-1]) == ("Valiant", "hp")
    assert by_row(cells, "row_cluster").isna().tolist() == [False] * 31 + [True]


def test_a_constant_column_is_zero_when_scaled():
    with pytest.warns(mv.DataWarning, match=r"1 constant column \('same'\); shown as 0"):
        cells = mv.heatmap_cells(datasets.mtcars().assign(same=0.1), scale=True)
    assert (wide(cells)["same"] == 0).all()


def test_named_annotations_are_not_cells_and_make_way_for_outputs():
    cars = datasets.mtcars().rename(columns={"gear": "value"})
    cells = mv.heatmap_cells(cars, row_annotations=["cyl", "value"])
    assert {"cyl", "value"}.isdisjoint(cells["column"])
    assert by_row(cells, "value_").to_dict() == cars["value"].to_dict()


@pytest.mark.parametrize(
    "form",
    [
        lambda series: series,
        lambda series: [series.to_frame()],
        lambda series: series.reset_index(),
        lambda series: pl.from_pandas(series.reset_index()),
        lambda series: {"maker": series},
    ],
)
def test_tables_of_annotations_are_matched_by_label(form):
    cars = datasets.mtcars()
    makers = cars.index.to_series().str.split().str[0].rename("maker")
    for table in (cars, cars.reset_index()):
        cells = mv.heatmap_cells(table, row_annotations=form(makers.sample(frac=1, random_state=0)))
        assert by_row(cells, "maker").to_dict() == makers.to_dict()


def test_columns_are_annotated_by_a_mapping_or_their_header():
    header = pd.MultiIndex.from_product([["a", "b"], [1, 2]], names=["group", "replicate"])
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(3, 4)), columns=header)
    cells = mv.heatmap_cells(table, column_annotations=["group", {key: key[1] for key in header}])
    assert list(zip(cells["group"], cells["Annotation"], strict=True)) == list(cells["column"])


def test_labels_that_do_not_match_get_a_warning():
    cars = datasets.mtcars()
    gears = cars["gear"].rename({"Valiant": "Valient"})
    with pytest.warns(mv.DataWarning, match=r"1 row \('Valiant'\).*'Valient' match no row"):
        cells = mv.heatmap_cells(cars, row_annotations=gears)
    assert by_row(cells, "gear").dropna().to_dict() == gears.drop("Valient").to_dict()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"row_annotations": np.arange(32)}, "never by position"),
        ({"row_annotations": {"a": list(range(32))}}, "never by position"),
        ({"row_annotations": pl.DataFrame({"a": range(32)})}, "never by position"),
        ({"row_annotations": pd.Series(range(32))}, "matched by label"),
        ({"row_annotations": pd.Series([1, 2], ["Valiant"] * 2)}, "'Valiant' more than once"),
        ({"row_annotations": "gears"}, "Did you mean 'gear'"),
        ({"row_annotations": [[1, 2]]}, "row_annotations"),
        ({"column_annotations": "gear"}, "indexed by the columns' names"),
        ({"row_tree": mv.hclust(datasets.mtcars()[1:])}, r"no leaf for 1 row \('Mazda RX4'\)"),
        ({"column_tree": mv.hclust(datasets.mtcars())}, "leaves that are not columns"),
        ({"row_tree": np.eye(4)}, "row_tree must be a Tree"),
        ({"cluster": "columns", "row_clusters": 2}, "rows have none"),
        ({"column_clusters": 12}, "column_clusters=12"),
        ({"cluster": "row"}, "Did you mean 'rows'"),
        ({"center": True}, "center=True"),
        ({"scale": "rows"}, "along='rows'"),
        ({"clip": 0.01}, "two rising quantiles"),
        ({"clip": (1, 99)}, "from 0 to 1"),
        ({"limits": (2, -2)}, "two rising values"),
        ({"clip": (0, 1), "limits": (0, 1)}, "Give one"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.heatmap_cells(datasets.mtcars(), **options)
