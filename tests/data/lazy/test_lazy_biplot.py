"""A lazy fit's biplot, against the one that the same rows give in memory."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.data.engines import table as tables
from mvgrammar.layers.rows.raster import MOST_OUTLIERS
from tests.engines import in_duckdb, in_polars, people, told
from tests.pictures import Picture, positions

ABCD = list("abcd")


def crowd():
    """20,000 rows, with gaps in a number and in the colours, and one row far from all."""
    table = people(20_000)
    table.loc[7, ABCD] = 25, -25, 25, 25
    table.loc[50:99, "a"], table.loc[100:999, "group"] = np.nan, None
    return table.assign(
        flag=table["b"] > 0,
        x=table["c"].where(table.index % 50 > 0),
        day=pd.Timestamp("2020-01-01") + pd.to_timedelta(table["c"].round() * 30, "D"),
    )


def drawn(table, *layers, weights=None, **options):
    fit = told(mv.pca, table, ABCD, weights=weights)[0].flip(1)
    return Picture(mv.biplot(fit, *layers, **options), tooltips=True)


@cache
def in_memory(*layers, **options):
    return drawn(crowd(), *layers, **options)


def both(lazy, *layers, **options):
    return drawn(lazy(crowd()), *layers, **options), in_memory(*layers, **options)


def blurred(picture):
    """The picture in blocks of 12 pixels, over which one point more or less hardly shows."""
    rows, columns = np.array(picture.pixels.shape[:2]) // 12
    blocks = picture.pixels[: rows * 12, : columns * 12].reshape(rows, 12, columns, 12, 3)
    return blocks.mean(axis=(1, 3))


@pytest.mark.parametrize("color", [None, "group", "flag", "x", "day"])
@pytest.mark.slow
def test_a_long_table_looks_as_it_does_in_memory(lazy, color):
    found, expected = both(lazy, color=color, stretch=10)
    found.assert_legible()
    assert found.words() == expected.words()
    assert len(found.marks("image")) == len(expected.marks("image"))
    difference = np.abs(blurred(found) - blurred(expected))
    assert difference.mean() < 0.5
    assert difference.max() < 60
    assert sum("row 000007" in point["description"] for point in found.points) == 1


@pytest.mark.slow
def test_ellipses_and_centroids_are_exact(lazy):
    layers = mv.Ellipses(), mv.Ellipses(of="mean"), mv.Centroids(), mv.CalibratedAxes()
    options = {"color": "group", "weights": "weight", "scaling": "columns", "components": (3, 1)}
    found, expected = both(lazy, *layers, **options)
    assert found.words() == expected.words()
    for kind in ("line", "symbol"):
        assert found.marks(kind)
        np.testing.assert_allclose(
            *(positions(p.marks(kind)) for p in (found, expected)), atol=0.02
        )
    assert [p["description"] for p in found.points] == [p["description"] for p in expected.points]


def test_arrows_are_stretched_alike():
    table = people(20_000)
    found, expected = (Picture(mv.biplot(mv.pca(t, ABCD))) for t in (in_polars(table), table))
    np.testing.assert_allclose(positions(found.arrowheads), positions(expected.arrowheads), atol=5)


def test_three_passes_bring_back_only_sums_and_a_few_rows(lazy, passes):
    table = people(30_000)
    fit = mv.pca(lazy(table), ABCD)
    mv.biplot(fit, mv.Points(), mv.Ellipses(), mv.Arrows(), color="group", width=140, height=140)
    rings, bins, lone = passes[2:]
    assert max(rings, bins) < len(table) / 5
    assert 0 < lone <= MOST_OUTLIERS


@pytest.mark.parametrize("options", [{"color": "group"}, {"components": (1, 2, 3)}])
@pytest.mark.slow
def test_a_short_table_gives_the_very_same_chart(lazy, options):
    found, expected = (mv.biplot(mv.pca(t), **options) for t in (lazy(people(40)), people(40)))
    np.testing.assert_array_equal(Picture(found).pixels, Picture(expected).pixels)


@pytest.mark.slow
def test_the_same_table_gives_the_same_chart_twice():
    fit = told(mv.pca, in_duckdb(crowd()), ABCD)[0]
    assert mv.biplot(fit, color="group").to_dict() == mv.biplot(fit, color="group").to_dict()


def test_rows_that_all_have_company_leave_no_points():
    table = pd.DataFrame({"a": [0, 1, 0] * 2000, "b": [0, 0, 1] * 2000})
    picture = Picture(mv.biplot(mv.pca(in_duckdb(table))))
    assert (len(picture.points), len(picture.marks("image"))) == (0, 1)


def test_isolated_rows_take_shapes_and_sizes():
    layer = mv.Points(shape="answer", size="a", opacity=0.5)
    picture = Picture(mv.biplot(mv.pca(in_duckdb(people(6000)), ABCD), layer))
    assert {point["shape"] for point in picture.points} == {"circle", "triangle-up"}
    assert {point["opacity"] for point in picture.points} == {0.5}
    assert len({point["size"] for point in picture.points}) > 20


@pytest.mark.slow
def test_a_query_that_gives_other_rows_each_time_is_still_drawn():
    sample = in_duckdb(people(20_000)).query("t", "from t using sample 6000 rows")
    Picture(mv.biplot(mv.pca(sample, ABCD), color="group")).assert_legible()


class Own(mv.Ellipses):
    pass


@pytest.mark.parametrize(
    ("layers", "options", "need"),
    [
        ([mv.Hulls()], {}, "The layer Hulls"),
        ([mv.Points(), mv.Labels(top=3)], {}, "The layer Labels"),
        ([mv.Points(raster=False)], {}, "raster=False"),
        ([Own()], {}, "The layer Own"),
        ([], {"components": 1}, "A biplot of one axis"),
        ([], {"scaling": ["rows", "columns"]}, "A slider"),
    ],
)
def test_what_needs_every_row_gets_them_or_says_so(layers, options, need, monkeypatch):
    fit = mv.pca(in_polars(people(6000)), ABCD)
    assert "6,000 rows" in mv.biplot(fit, *layers, **options).description
    monkeypatch.setattr(tables, "MOST_ROWS", 5999)
    with pytest.raises(mv.DataError, match=f"{need}.* needs every row.*Use a sample"):
        mv.biplot(fit, *layers, **options)


@pytest.mark.parametrize(
    ("color", "message"),
    [("gruop", "Did you mean 'group'"), ("key", "more than 1,000 levels"), ("none", "no values")],
)
def test_a_colour_that_cannot_be_drawn(color, message):
    fit = mv.pca(in_duckdb(people(6000).assign(none=np.nan)), ABCD)
    with pytest.raises(mv.DataError, match=message):
        mv.biplot(fit, color=color)
