import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from mvgrammar.settings import colors
from mvgrammar.spec.linking import ROW
from tests import browser, datasets
from tests.heatmaps import bands, cells_of, color_at, label, middle, noise
from tests.pictures import Picture


def test_each_leaf_label_and_annotation_sits_on_its_own_row():
    cars = datasets.mtcars().astype({"cyl": "category"})
    options = {"scale": True, "row_clusters": 3, "column_clusters": 2, "row_annotations": "cyl"}
    kinds = pd.Series("other", cars.columns[::-1], name="kind").mask(cars.columns[::-1] < "h", "a")
    picture = Picture(mv.heatmap(cars, column_annotations=kinds, height=431, **options))
    cells, table = cells_of(picture), mv.heatmap_cells(cars, **options)
    left, top = (min(item[side] for item in cells.values()) for side in "xy")
    for row, column, value, cyl in table[["row", "column", "value", "cyl"]].to_numpy():
        x, y = middle(cells[row, column])
        assert float(cells[row, column]["tooltip"]["Value"]) == value
        assert (label(picture, column)["x"], label(picture, row)["y"]) == (x, y)
        assert color_at(picture, left - 9, y) == colors.CATEGORIES[[4, 6, 8].index(cyl)]
        assert color_at(picture, x, top - 9) == colors.CATEGORIES[3 + (kinds[column] == "other")]

    # Each leaf's stem starts on its row, and is as long as the leaf's first merge is high.
    tree = mv.hclust(cars, scale=True)
    rules = [rule for rule in picture.marks("rule") if rule["x"] < left and rule["y"] == rule["y2"]]
    tips = max(rule["x"] for rule in rules)
    stems = {rule["y"]: tips - rule["x2"] for rule in rules if rule["x"] == tips}
    drawn = [stems[label(picture, name)["y"]] for name in tree.order["label"]]
    heights = tree.segments.query("y == 0").sort_values("x")["y2"]
    assert_allclose(drawn, heights * max(drawn) / heights.max(), atol=0.05)
    steps = np.diff([cells[name, "mpg"]["y"] for name in tree.order["label"]])
    clusters = tree.cut(3)["cluster"].cat.codes.iloc[tree.order["row"]]
    assert ((steps > 15) == np.diff(clusters)).all()
    assert {"1", "2", "3", "cyl", "kind"} <= set(picture.words("mark"))
    assert picture.words("legend-title") == ["Column z-score", "kind", "cyl"]
    picture.assert_legible()


def test_a_raster_and_rectangles_have_the_same_colours_and_legend():
    values = noise(20, 15)
    values[3, 4] = np.nan
    options = {"center": "median", "clip": (0.1, 0.9), "row_clusters": 3, "column_clusters": 2}
    rects, image = (
        Picture(mv.heatmap(values, raster=raster, width=203, height=190, **options))
        for raster in (False, True)
    )
    assert (len(rects.marks("image")), len(image.marks("image"))) == (0, 1)
    assert rects.words("legend-label") == image.words("legend-label")
    cells = cells_of(rects)
    assert len(cells) == 300
    for cell in cells.values():
        corners = [(0, 0), (cell["width"] - 1, cell["height"] - 1)]
        assert {color_at(image, cell["x"] + x, cell["y"] + y) for x, y in corners} == {cell["fill"]}
    assert cells["3", "4"]["fill"] == colors.GAP
    assert "(missing)" in image.words("legend-label")


def fills(values, **options):
    picture = Picture(mv.heatmap(np.array([values], dtype=float).T, cluster=None, **options))
    return [cell["fill"] for cell in cells_of(picture).values()], picture.words("legend-label")


def test_centred_data_get_a_diverging_scale_symmetric_about_zero():
    found, _ = fills([8, 10, 14], center="median")
    assert found == [colors.DIVERGING[2], colors.DIVERGING[4], colors.DIVERGING[-1]]
    found, _ = fills([9, 10, 14], center="median", limits=(-1, 2))
    assert found == [colors.DIVERGING[2], colors.DIVERGING[4], colors.DIVERGING[-1]]


def test_only_the_ends_that_values_pass_are_open():
    found, legend = fills(range(101), clip=(0.1, 0.9))
    assert set(found[:11]) == {colors.SEQUENTIAL[0]}
    assert set(found[90:]) == {colors.SEQUENTIAL[-1]}
    assert (legend[0], legend[-1]) == ("≤ 10", "≥ 90")
    _, legend = fills(range(101), limits=(0, 50))
    assert (legend[0], legend[-1]) == ("0", "≥ 50")
    assert fills(range(101))[1] == ["0", "20", "40", "60", "80", "100"]


@pytest.mark.parametrize("end", [12.358812464597179, *np.random.default_rng(0).uniform(9, 14, 5)])
def test_an_open_end_is_labelled_whatever_its_digits(end):
    assert fills([0, 20], limits=(0, end))[1][-1] == f"≥ {end:.3g}"


def test_the_users_scheme():
    assert fills([0, 1, 2], scheme=["white", "#000"])[0] == ["#ffffff", "#808080", "#000000"]
    assert fills([-1, 0, 4], scheme="purplegreen")[0][1] == "#f7f7f7"
    assert fills([0, np.nan, 1], scheme="greys")[0][1] == "#e69f00"


def test_a_numeric_annotation_runs_through_its_own_legend():
    cars = datasets.mtcars().astype(float)
    cars.loc["Valiant", "wt"] = np.nan
    picture = Picture(mv.heatmap(cars, scale=True, row_annotations="wt"))
    left = min(cell["x"] for cell in cells_of(picture).values())
    shade = {name: color_at(picture, left - 9, label(picture, name)["y"]) for name in cars.index}
    assert shade.pop("Valiant") == colors.GAP
    lightness = colors.rgb_colors([shade[name] for name in cars["wt"].dropna().sort_values().index])
    assert (np.diff(lightness.sum(axis=1, dtype=int)) <= 0).all()
    assert "wt" in picture.words("legend-title")
    assert "No wt" in picture.words("legend-label")


def test_legends_are_shared_only_when_alike_and_keep_clear_of_the_notes():
    notes = pd.DataFrame({"kind": list("abcabc"), "Value": range(6)})
    sides = {"row_annotations": notes, "column_annotations": notes.assign(Value=range(1, 7))}
    picture = Picture(mv.heatmap(noise(6, 6), raster=True, width=60, height=100, **sides))
    assert picture.words("legend-title") == ["Value", "Value (3)", "kind", "Value (2)"]
    assert {"Value (2)", "Value (3)"} <= set(picture.words("mark"))
    picture.assert_legible()


def test_columns_in_other_units_get_a_warning_unless_the_colours_were_chosen():
    cars = datasets.mtcars()
    with pytest.warns(mv.DataWarning, match=r"9 of the 11 columns one flat .* pass scale=True\."):
        mv.heatmap(cars)
    with pytest.warns(mv.DataWarning, match="scale=True, along='rows'"):
        mv.heatmap(cars.T)
    mv.heatmap(cars, limits=(0, 400))
    mv.heatmap(cars, scales={"value": mv.Scale(transform="sqrt")})
    mv.heatmap(datasets.iris())


def test_a_side_can_be_ordered_without_its_tree():
    cars = datasets.mtcars()
    both, bare = (Picture(mv.heatmap(cars, scale=True, dendrograms=d)) for d in ("both", None))
    assert (len(both.marks("rule")), len(bare.marks("rule"))) == (3 * (31 + 10), 0)
    assert bare.words("mark") == both.words("mark")


@pytest.mark.slow
def test_labels_that_do_not_fit_are_called_out_with_leaders():
    table = pd.DataFrame(noise(300, 3), index=[f"gene {i}" for i in range(300)])
    named = ["gene 0", "gene 150", "gene 151", "gene 152", "gene 299"]
    assert "gene 0" not in Picture(mv.heatmap(table)).words()
    picture = Picture(mv.heatmap(table, cluster=None, row_labels=named))
    assert [word for word in picture.words("mark") if "gene" in word] == named
    steps = {(round(r["x"], 1), round(r["y"], 1)): r for r in picture.marks("rule")}
    rows = {band["tooltip"]["Name"]: middle(band)[1] for band in bands(picture)}
    for name in named:
        at = (min(x for x, _ in steps), round(rows[name], 1))
        while at in steps:
            at = (round(steps[at]["x2"], 1), round(steps[at]["y2"], 1))
        assert at[1] == pytest.approx(label(picture, name)["y"], abs=0.1)
    picture.assert_legible()
    crowded = Picture(mv.heatmap(table, row_labels=table.index, height=220))
    assert "room to name 20 of the 300 rows" in crowded.prose
    crowded.assert_legible()


def test_numbers_contrast_with_their_cells():
    picture = Picture(mv.heatmap([[-12.5, 100]], numbers=True, scheme="blues"))
    assert (label(picture, "−12")["fill"], label(picture, "100")["fill"]) == ("#111", "#fff")
    assert {"50%", "0%"} <= set(Picture(mv.heatmap([[0.5, -1e-4]], numbers=".0%")).words("mark"))
    assert "too small" in Picture(mv.heatmap(noise(9, 9), numbers=True, width=60)).prose


def test_a_large_heatmap_is_a_small_spec():
    table = pd.DataFrame(noise(878, 500), index=[f"sample {i}" for i in range(878)])
    chart = mv.heatmap(table.assign(group=["a", "b"] * 439), scale=True, row_annotations="group")
    assert len(chart.to_json(indent=None, validate=False)) < 1_200_000
    assert "878 rows × 500 columns, drawn as an image" in chart.description


def test_more_lines_than_pixels_are_averaged_and_it_says_so():
    values = np.tile([0.0, 2.0], (6, 3000))
    values[:, :60], values[:, 60:120], values[:, 120:150:2] = 2, np.nan, np.nan
    picture = Picture(mv.heatmap(values, cluster=None, scheme=["black", "red"], width=100))
    assert "6 rows × 6,000 columns, averaged down to 6 × 100 pixels" in picture.prose
    (image,) = picture.marks("image")
    row = [color_at(picture, image["x"] + x, image["y"] + 5) for x in (0, 1, 2, 3, 99)]
    assert row == ["#ff0000", colors.GAP, "#aa0000", "#800000", "#800000"]


@pytest.mark.parametrize("rows", [40, 2500])
def test_the_rows_of_the_spec_are_keyed_by_their_place_in_the_table(rows):
    table = pd.DataFrame(noise(rows, 3), index=[f"r{i}" for i in range(rows)])
    shared = mv.heatmap(table).data["values"]
    assert len(shared) == min(rows, 560)
    assert [row["Name"] for row in shared] == [f"r{row[ROW]}" for row in shared]


@pytest.mark.parametrize(
    "values",
    [[[1.0]], [[1, 2, 3]], [[1], [2]], np.zeros((3, 3)), [[1e-9, 1e12], [0, 1]], 1e9 + np.eye(3)],
)
def test_tiny_and_extreme_tables(values):
    picture = Picture(mv.heatmap(values, numbers=True))
    assert len(cells_of(picture)) == np.size(values)
    picture.assert_legible()


def test_a_cell_tells_its_own_value_through_its_number(show):
    page = show(mv.heatmap(datasets.mtcars(), scale=True, numbers=True))
    browser.point_at(page, page.get_by_text("3.21", exact=True))
    told = {"Name": "Maserati Bora", "Column": "carb", "Value": "8", "Column z-score": "3.21"}
    assert browser.tooltip(page) == told


def test_a_rasters_strip_tells_the_row_and_its_annotations(show):
    table = pd.DataFrame(noise(100, 50), index=pd.Index([f"s{i}" for i in range(100)], name="id"))
    page = show(mv.heatmap(table.assign(age=range(100)), cluster=None, row_annotations="age"))
    box = page.locator("svg.marks image").bounding_box()
    page.mouse.move(box["x"] - 8, box["y"] + box["height"] * 0.425)
    assert browser.tooltip(page) == {"id": "s42", "age": "42"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scheme": "virdis"}, "Did you mean 'viridis'"),
        ({"scheme": ["red", "bleu"]}, "'bleu', which is not a colour"),
        ({"numbers": "two"}, "a format such as"),
        ({"numbers": 2}, "a format such as"),
        ({"dendrograms": False}, "dendrograms=False"),
        ({"column_labels": ["mpgg"]}, "not a column. Did you mean 'mpg'"),
        ({"row_labels": "Valient"}, "not a row. Did you mean 'Valiant'"),
        ({"width": 3}, "width=3"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.heatmap(datasets.mtcars(), **options)


def test_tables_that_cannot_be_drawn():
    with pytest.raises(mv.DataError, match="no rows"):
        mv.heatmap(datasets.mtcars()[:0])
    with pytest.raises(mv.DataError, match="no values"):
        mv.heatmap([[np.nan]])
    with pytest.raises(mv.DataError, match="up to 100,000 cells"):
        mv.heatmap(np.zeros((400, 400)), cluster=None, raster=False)
