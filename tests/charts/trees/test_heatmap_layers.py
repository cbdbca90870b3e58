"""Cell layers, tracks and splits, read off the drawn picture."""

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests import browser, datasets
from tests.heatmaps import cells_of, color_at, label, middle, noise, with_tooltips
from tests.pictures import Picture

ROWS, COLUMNS = [f"r{i}" for i in range(8)], list("abcde")
TABLE = pd.DataFrame(noise(8, 5), ROWS, COLUMNS)
NAMES = pd.DataFrame([[row + column for column in COLUMNS] for row in ROWS], ROWS, COLUMNS)
GROUPS = pd.Series(list("xyzxyzxy"), ROWS, name="group")
SIDES = pd.Series(["west", "east", "west", "east", "east"], COLUMNS, name="side")
LAYOUTS = [{}, {"row_split": GROUPS[::-1], "column_split": SIDES[::-1]}, {"row_clusters": 3}]


def shuffled(table):
    table = table.sample(frac=1, random_state=1)
    return table.sample(frac=1, axis=1, random_state=2) if table.ndim == 2 else table


def cell_under(cells, item):
    (name,) = [
        name
        for name, own in cells.items()
        if 0 < item["x"] - own["x"] < own["width"] and 0 < item["y"] - own["y"] < own["height"]
    ]
    return name


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_second_table_follows_its_labels(layout):
    picture = Picture(mv.heatmap(TABLE, cells=mv.Text(shuffled(NAMES)), **layout))
    cells = cells_of(picture)
    assert len(cells) == 40
    assert all(cell_under(cells, label(picture, "".join(name))) == name for name in cells)
    picture.assert_legible()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_dots_have_the_areas_of_a_second_table(layout):
    sizes = pd.DataFrame(np.arange(1.0, 41).reshape(8, 5), ROWS, COLUMNS)
    picture = Picture(mv.heatmap(TABLE, cells=[mv.Tiles(), mv.Dots(shuffled(sizes))], **layout))
    cells, dots = cells_of(picture), picture.marks("symbol")
    ratios = [dot["size"] / sizes.loc[cell_under(cells, dot)] for dot in dots]
    assert ratios == pytest.approx([ratios[0]] * 40)


@pytest.mark.parametrize("triangle", ["lower", "upper"])
def test_stars_follow_a_triangle_and_the_adjusted_p_values(triangle):
    cars = datasets.mtcars()
    chart = mv.correlation_heatmap(cars, cells=mv.Stars(), adjust="holm", triangle=triangle)
    picture, p = (
        Picture(chart),
        mv.correlation(cars, adjust="holm").set_index(["x", "y"]).p_adjusted,
    )
    cells = cells_of(picture)
    stars = [item for item in picture.marks("text") if set(item["text"]) == {"*"}]
    drawn = {cell_under(cells, item): len(item["text"]) for item in stars}
    wanted = {pair: sum(p[pair] < [0.05, 0.01, 0.001]) for pair in cells if pair[0] != pair[1]}
    assert drawn == {pair: n for pair, n in wanted.items() if n}
    assert "*** adjusted p < 0.001" in picture.prose


@pytest.mark.parametrize(
    ("adjust", "wanted"),
    [
        ("holm", [1, 5.0160663e-05, 1, 0.72760327, 0.00022684745, 0.51611634]),
        ("fdr", [0.62118337, 5.0160663e-05, 0.62118337, 0.36380164, 0.00013610847, 0.25805817]),
    ],
)
def test_p_values_are_adjusted_as_in_r(adjust, wanted):
    table = mv.correlation(datasets.mtcars(), ["drat", "qsec", "gear", "carb"], adjust=adjust)
    p = table.set_index(["x", "y"]).p_adjusted.unstack().loc[table.x.unique(), table.x.unique()]
    assert p.to_numpy()[np.triu_indices(4, 1)] == pytest.approx(wanted, rel=1e-6)
    assert p.loc["gear", "drat"] == p.loc["drat", "gear"]


def test_known_groups_are_titled_blocks_with_trees_of_their_own():
    picture = Picture(mv.heatmap(TABLE, row_split=shuffled(GROUPS), cluster="rows"))
    down = sorted(ROWS, key=lambda row: label(picture, row)["y"])
    assert (GROUPS[down] != GROUPS[down].shift()).sum() == 3
    for group, own in TABLE.groupby(GROUPS):
        alone = Picture(mv.heatmap(own, cluster="rows"))
        places = [label(picture, row)["y"] for row in own.index]
        assert (
            np.argsort(places).tolist()
            == np.argsort([label(alone, row)["y"] for row in own.index]).tolist()
        )
        assert min(places) <= label(picture, group)["y"] <= max(places)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("place", ["left", "right", "top", "bottom"])
def test_bars_stand_beside_their_own_lines(place, layout):
    level = place in ("top", "bottom")
    names = COLUMNS if level else ROWS
    depths = pd.Series(np.arange(1.0, len(names) + 1), names, name="depth")
    picture = Picture(mv.heatmap(TABLE, **{place: mv.Track(shuffled(depths), mv.Bars())}, **layout))
    bars = [
        item
        for item in with_tooltips(picture, "rect")
        if "depth" in item["tooltip"] and item.get("fillOpacity") != 0
    ]
    bars.sort(key=lambda bar: bar["height" if level else "width"])
    along = [label(picture, name)["x" if level else "y"] for name in names]
    assert [middle(bar)[not level] for bar in bars] == pytest.approx(along, abs=0.6)
    lengths = np.array([bar["height" if level else "width"] for bar in bars])
    assert lengths / lengths[0] == pytest.approx(depths, rel=0.02)
    picture.assert_legible()


def test_the_released_keywords_are_short_forms():
    short = mv.heatmap(TABLE, row_annotations=GROUPS, column_annotations=SIDES, numbers=".1f")
    cells = [mv.Tiles(), mv.Text(format=".1f")]
    full = mv.heatmap(TABLE, left=mv.Track(GROUPS), top=mv.Track(SIDES), cells=cells)
    assert short.to_dict(validate=False) == full.to_dict(validate=False)


def test_chosen_rows_are_named_beyond_a_track():
    table = pd.DataFrame(noise(300, 3), index=[f"gene {i}" for i in range(300)])
    assert "The rows' names don't fit" in mv.heatmap(table).description
    right = [mv.Track(None, mv.Bars()), mv.Track(None, mv.Labels(only=["gene 7", "gene 8"]))]
    picture = Picture(mv.heatmap(table, right=right))
    assert sorted(word for word in picture.words() if "gene" in word) == ["gene 7", "gene 8"]
    picture.assert_legible()


@pytest.mark.parametrize(
    ("table", "levels"),
    [(TABLE > 0, {"False", "True"}), (TABLE.map(lambda v: "ACGT"[int(v * 9) % 4]), set("ACGT"))],
)
def test_cells_may_be_booleans_or_categories(table, levels):
    picture = Picture(mv.heatmap(table))
    fills = {(str(table.loc[name]), cell["fill"]) for name, cell in cells_of(picture).items()}
    assert len(fills) == len({fill for _, fill in fills}) == len(levels)
    assert set(picture.words("legend-label")) == levels


def test_one_outlier_does_not_wash_out_the_colours():
    spoiled = TABLE.copy()
    spoiled.iloc[0, 0] = 1000
    picture = Picture(mv.heatmap(spoiled))
    assert len({cell["fill"] for cell in cells_of(picture).values()}) > 30
    assert picture.words("legend-label")[-1].startswith("≥")


def test_strips_have_palettes_of_their_own():
    other = pd.Series(list("uuuuvvvv"), ROWS, name="other")
    picture = Picture(mv.heatmap(TABLE, left=[GROUPS, other], cluster=None))
    first = [cell for (_, column), cell in cells_of(picture).items() if column == "a"]
    near, far = ({color_at(picture, c["x"] - out, middle(c)[1]) for c in first} for out in (9, 23))
    assert (len(near), len(far), len(near | far)) == (3, 2, 5)


def test_few_columns_still_take_most_of_the_width():
    picture = Picture(mv.heatmap(datasets.iris(), row_annotations="species"))
    width = sum(c["width"] for (row, _), c in cells_of(picture).items() if row == "0")
    assert width > 0.5 * float(picture.svg.get("width"))


def test_a_users_own_layers_draw_in_cells_and_tracks():
    class Crosses(mv.Layer):
        kinds = ("cells",)

        def draw(self, panel, frame):
            low = panel.matched(shuffled(TABLE)) < -1
            yield mv.Mark("point", x=panel.x.values[low], y=panel.y.values[low], shape="cross")

    class Stems(mv.Layer):
        kinds = ("track",)

        def draw(self, panel, frame):
            x, y = panel.x.values, panel.y.values
            yield mv.Mark("rule", x=x, x2=x, y=frame.y[0], y2=y, color="teal")

    picture = Picture(
        mv.heatmap(
            TABLE, cells=[mv.Tiles(), Crosses()], right=mv.Track("a", Stems()), columns=COLUMNS
        )
    )
    crossed = {cell_under(cells_of(picture), item) for item in picture.marks("symbol")}
    assert crossed == set(TABLE.stack()[lambda own: own < -1].index)
    stems = sorted(
        (r for r in picture.marks("rule") if r["stroke"] == "teal"), key=lambda r: r["x2"]
    )
    assert [r["y"] for r in stems] == pytest.approx(
        [label(picture, row)["y"] for row in TABLE.a.sort_values().index], abs=0.6
    )


def test_a_tree_colours_its_leaves_and_takes_tracks():
    scales = {"group": mv.Scale(colors={"x": "#aa0000", "y": "#0000aa", "z": "#007700"})}
    tracks = mv.Track(TABLE.a.abs(), mv.Bars())
    picture = Picture(
        mv.dendrogram(mv.hclust(TABLE), color=shuffled(GROUPS), tracks=tracks, scales=scales)
    )
    dots = {round(dot["x"]): dot["fill"] for dot in picture.marks("symbol")}
    assert {row: dots[round(label(picture, row)["x"])] for row in ROWS} == GROUPS.map(
        scales["group"].colors
    ).to_dict()
    assert "a" in picture.words("mark")
    picture.assert_legible()


@pytest.mark.parametrize(
    ("shape", "error"), [((100, 50), 0.006), ((400, 300), 0.011), ((878, 500), 0.03)]
)
def test_hovering_a_raster_tells_the_cell(show, shape, error):
    table = pd.DataFrame(noise(*shape)).rename("r{}".format).rename(columns="c{}".format)
    page = show(mv.heatmap(table, cluster=None))
    box = page.locator("svg.marks image").bounding_box()
    for i, j in [(61, 33), (42, 16), (7, 2)]:
        x, y = box["width"] * (j + 0.5) / shape[1], box["height"] * (i + 0.5) / shape[0]
        page.mouse.move(np.ceil(box["x"] + x - 0.5), np.ceil(box["y"] + y - 0.5))
        row, column, value = browser.tooltip(page).values()
        assert abs(int(row[1:]) - i) + abs(int(column[1:]) - j) <= 2 * (shape[0] > 100)
        assert float(value.strip("≈ ").replace("−", "-")) == pytest.approx(
            table.loc[row, column], abs=error
        )


@pytest.mark.parametrize(
    ("triangle", "places"),
    [(None, [(30, 200), (200, 30)]), ("lower", [(30, 200)]), ("upper", [(200, 30)])],
)
def test_hovering_a_raster_of_correlations_tells_the_pair(show, triangle, places):
    table = pd.DataFrame(noise(30, 70)).rename(columns="c{}".format)
    page = show(mv.correlation_heatmap(table, triangle=triangle))
    box = page.locator("svg.marks image").bounding_box()
    for x, y in places:
        page.mouse.move(box["x"] + x, box["y"] + y)
        row, column, r = browser.tooltip(page).values()
        assert float(r.strip("≈ ").replace("−", "-")) == pytest.approx(
            table[row].corr(table[column]), abs=0.001
        )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cells": mv.Stars()}, "needs a table of p-values"),
        ({"cells": mv.Stars(TABLE)}, "not from 0 to 1"),
        ({"cells": mv.Dots(TABLE)}, "negative"),
        ({"cells": mv.Dots(NAMES)}, "table of numbers"),
        ({"cells": mv.Text(NAMES.rename(str.upper))}, "R0|r0"),
        ({"cells": mv.Smooth()}, "Smooth"),
        ({"right": mv.Track("aa", mv.Bars())}, "'aa'"),
        ({"row_split": GROUPS, "row_clusters": 2}, "row_split"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.heatmap(TABLE, **options)


def test_blocks_that_have_only_codes_say_what_those_are():
    rows = pd.DataFrame({"a": range(6), "b": [0, 3, 2, 5, 1, 4], "cyl": [4, 6] * 3})
    scales = {"cyl": mv.Scale(title="Cylinders")}
    assert "split by Cylinders" in Picture(mv.heatmap(rows, row_split="cyl", scales=scales)).prose
    named = rows.assign(cyl=["four", "six"] * 3)
    assert "split by" not in Picture(mv.heatmap(named, row_split="cyl")).prose
