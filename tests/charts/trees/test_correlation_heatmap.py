import numpy as np
import pandas as pd
import polars as pl
import pytest

import mvgrammar as mv
from mvgrammar.settings import colors
from tests import datasets
from tests.heatmaps import cells_of, color_at, label, middle, noise
from tests.pictures import Picture


def drawn(data, *columns, **options):
    return cells_of(Picture(mv.correlation_heatmap(data, *columns, **options)))


def r_of(cells):
    return {pair: cell["tooltip"]["r"] for pair, cell in cells.items()}


def test_square_cells_in_one_clustered_order():
    cars = datasets.mtcars()
    picture = Picture(mv.correlation_heatmap(cars, width=400, height=300, linkage="average"))
    cells, r = cells_of(picture), cars.corr()
    order = mv.hclust(distances=1 - r, method="average").order["label"].tolist()
    assert list(cells) == [(row, column) for row in order for column in order]
    assert {(cell["width"], cell["height"]) for cell in cells.values()} == {(27, 27)}
    assert r_of(cells) == pytest.approx(r.stack().to_dict(), abs=5e-4)


def test_the_scale_is_fixed():
    picture = Picture(mv.correlation_heatmap(pd.DataFrame({"a": [1, 2, 3], "b": [1, 3, 2]})))
    assert picture.words("legend-label") == ["−1.0", "−0.5", "0.0", "0.5", "1.0"]
    assert cells_of(picture)["a", "b"]["fill"] == colors.DIVERGING[6]


@pytest.mark.parametrize(("triangle", "sign"), [("lower", 1), ("upper", -1)])
def test_one_triangle_with_numbers(triangle, sign):
    picture = Picture(mv.correlation_heatmap(datasets.mtcars(), triangle=triangle, numbers=True))
    cells = cells_of(picture)
    first = min(cells.values(), key=lambda cell: cell["x"] + cell["y"])
    corner = first["y"] - first["x"]
    assert len({frozenset(pair) for pair in cells}) == len(cells) == 55
    assert "1.00" not in picture.words()
    r = datasets.mtcars().corr()
    assert r_of(cells) == pytest.approx({pair: r.loc[pair] for pair in cells}, abs=5e-4)
    assert sum(word in r for word in picture.words("mark")) == 20
    assert all(sign * (cell["y"] - cell["x"] - corner) >= 0 for cell in cells.values())
    number = label(picture, "−0.87")
    assert (number["x"], number["y"]) == middle(cells.get(("mpg", "wt")) or cells["wt", "mpg"])


@pytest.mark.parametrize("triangle", ["lower", "upper"])
@pytest.mark.parametrize("width", [None, "50mm"])
def test_a_triangle_holds_its_key_in_the_empty_corner(triangle, width):
    style = mv.Style(font_size="7pt")
    chart = mv.correlation_heatmap(datasets.mtcars(), triangle=triangle, width=width, style=style)
    picture = Picture(chart)
    corners = np.array([middle(cell) for cell in cells_of(picture).values()])
    half = next(iter(cells_of(picture).values()))["width"] / 2
    texts = np.vstack([text.corners for text in picture.texts if text.role.startswith("legend")])
    assert (texts > corners.min(axis=0) - half - 2).all()
    assert (texts < corners.max(axis=0) + half + 2).all()
    assert np.abs(texts[:, None] - corners).max(axis=2).min() > half


def test_raw_data_and_their_table_give_one_picture():
    cars = datasets.mtcars()
    table = mv.correlation(cars)
    wanted = mv.correlation_heatmap(cars).to_json(validate=False)
    for given in (table, pl.from_pandas(table)):
        assert mv.correlation_heatmap(given).to_json(validate=False) == wanted
    assert r_of(drawn(cars, method="spearman"))["mpg", "hp"] == -0.895
    assert len(drawn(mv.correlation(noise(9, 3)))) == len(drawn(table, ["mpg", "hp", "wt"])) == 9


def test_pairs_that_were_filtered_out_stay_blank():
    strong = mv.correlation(datasets.mtcars()).query("abs(r) > 0.8")
    pairs = set(zip(strong["x"], strong["y"], strict=True))
    picture = Picture(mv.correlation_heatmap(strong))
    assert set(cells_of(picture)) == pairs
    assert "Blank" in picture.prose
    assert "(missing)" not in picture.words()
    assert set(drawn(strong.query("x < y"))) == {(x, y) for x, y in pairs if x != y}


def test_one_set_against_another():
    cars = datasets.mtcars()
    x, y = ["mpg", "qsec"], ["hp", "wt", "cyl"]
    wanted = pytest.approx(cars.corr().loc[y, x].stack().to_dict(), abs=5e-4)
    table = mv.correlation(cars)
    assert r_of(drawn(cars, x=x, y=y)) == wanted
    assert r_of(drawn(table, x=x, y=y)) == wanted
    assert r_of(drawn(table[table["x"].isin(x) & table["y"].isin(y)])) == wanted
    assert len(drawn(cars, x=x)) == 2 * 9


def test_a_constant_column_is_missing():
    with pytest.warns(mv.DataWarning, match="'same'"):
        cells = drawn(datasets.mtcars().assign(same=1))
    assert cells["same", "mpg"]["fill"] == colors.GAP


def test_it_holds_500_variables():
    chart = mv.correlation_heatmap(noise(40, 500), triangle="lower", labels=[7])
    assert len(chart.to_json(indent=None, validate=False)) < 450_000
    picture = Picture(chart)
    (image,) = picture.marks("image")
    assert (image["width"], image["height"]) == (499, 499)
    assert color_at(picture, image["x"] + 250, image["y"] + 250) != "#ffffff"
    assert color_at(picture, image["x"] + 251, image["y"] + 250) == "#ffffff"
    assert picture.words("mark").count("7") == 2


def test_raw_columns_called_x_y_and_r_are_variables():
    assert len(drawn(pd.DataFrame(noise(9, 3), columns=list("xyr")))) == 9


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda t: t, {"x": ["mpg"], "triangle": "lower"}, "same variables on both sides"),
        (lambda t: t, {"x": ["mpg"], "columns": ["hp"]}, "either columns"),
        (lambda t: t, {"x": ["mgp"]}, "x='mgp'"),
        (lambda t: t, {"linkage": "mean"}, "linkage='mean'"),
        (lambda t: t, {"method": "kendall"}, "needs raw data"),
        (lambda t: t[:0], {}, "no rows"),
        (lambda t: pd.concat([t, t]), {}, "'mpg' and 'mpg' twice"),
        (lambda t: t.assign(r=np.multiply(t["r"], 100)), {}, "beyond ±1"),
    ],
)
def test_refusals(change, options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.correlation_heatmap(change(mv.correlation(datasets.mtcars())), **options)
