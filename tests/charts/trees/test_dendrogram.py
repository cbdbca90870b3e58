from functools import partial

import altair as alt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from mvgrammar.analysis.clustering.branching import Branching
from mvgrammar.data.rows import Rows
from mvgrammar.settings import colors
from tests import browser, datasets
from tests.heatmaps import label, noise, with_tooltips
from tests.pictures import Picture, positions


def cars():
    return mv.hclust(datasets.mtcars())


def branches(picture):
    return [rule for rule in picture.marks("rule") if not rule.get("strokeDash")]


def stems(picture, along="x", up="y"):
    """The height and colour of the line from each leaf, by its place."""
    unit, zero = picture.scale(up)
    rules = [rule for rule in branches(picture) if abs(rule[up] - zero) < 0.1]
    return {round(r[along], 1): ((r[f"{up}2"] - zero) / unit, r["stroke"]) for r in rules}


@pytest.mark.parametrize(
    ("root", "along", "up", "sign"),
    [
        ("top", "x", "y", -1),
        ("bottom", "x", "y", 1),
        ("left", "y", "x", -1),
        ("right", "y", "x", 1),
    ],
)
def test_each_label_has_its_own_leaf_at_the_height_that_the_axis_reads(root, along, up, sign):
    tree = cars()
    picture = Picture(mv.dendrogram(tree, root=root))
    found = stems(picture, along, up)
    places = [round(label(picture, name)[along], 1) for name in tree.order["label"]]
    heights = tree.segments.query("y == 0").sort_values("x")["y2"]
    assert places == sorted(places)
    assert_allclose([found[place][0] for place in places], heights, atol=0.2)
    assert np.sign(picture.scale(up)[0]) == sign
    picture.assert_legible()


@pytest.mark.parametrize("cut", [{"k": 4}, {"cut_height": 150}])
def test_the_cut_line_crosses_one_branch_a_cluster(cut):
    picture = Picture(mv.dendrogram(cars(), **cut))
    line = next(rule for rule in picture.marks("rule") if rule.get("strokeDash"))
    crossed = [rule["stroke"] for rule in branches(picture) if rule["y2"] < line["y"] < rule["y"]]
    assert sorted(crossed) == sorted(colors.CATEGORIES[:4])
    assert [label(picture, number)["y"] for number in "1234"] == pytest.approx(
        [line["y"]] * 4, abs=0.1
    )
    if "cut_height" in cut:
        unit, zero = picture.scale("y")
        assert (line["y"] - zero) / unit == pytest.approx(150, abs=0.2)


@pytest.mark.parametrize("root", ["top", "bottom", "left", "right"])
def test_clusters_are_numbered_as_in_their_table_and_colour_their_names(root):
    tree, along = cars(), "x" if root in ("top", "bottom") else "y"
    picture = Picture(mv.dendrogram(tree, k=5, root=root))
    inks = []
    for number, members in tree.cut(5).groupby("cluster", observed=True):
        names = [label(picture, name) for name in members.index]
        places = [name[along] for name in names]
        assert min(places) - 2 <= label(picture, str(number))[along] <= max(places) + 2
        inks += {name["fill"] for name in names}
    assert len(inks) == len(set(inks)) == 5
    luminance = (colors.rgb_colors(inks) / 255) ** 2.2 @ [0.2126, 0.7152, 0.0722]
    assert (1.05 / (luminance + 0.05) >= 4.5).all()
    assert picture.words("legend-label") == []
    picture.assert_legible()


@pytest.mark.parametrize(
    "draw", [lambda **o: mv.dendrogram(cars(), **o), partial(mv.heatmap, noise(5, 5))]
)
def test_trees_take_the_styles_ink(draw):
    picture = Picture(draw(style=mv.Style(ink="#aa0000")))
    assert {rule["stroke"] for rule in branches(picture)} == {"#aa0000"}


def test_a_cluster_has_the_same_colour_in_a_biplot():
    table, tree = datasets.mtcars(), cars()
    picture = Picture(mv.dendrogram(tree, k=5))
    found = stems(picture)
    biplot = Picture(mv.biplot(mv.pca(table.join(tree.cut(5))), mv.Points(), color="cluster"))
    points = with_tooltips(biplot, "symbol")
    assert {point["tooltip"]["Name"]: point["fill"] for point in points} == {
        name: found[round(label(picture, name)["x"], 1)][1] for name in table.index
    }


def test_a_layer_of_the_trees_segments_lines_up():
    tree = cars()
    dots = alt.Chart(tree.segments).mark_point().encode(x="x:Q", y="y:Q")
    picture = Picture(mv.dendrogram(tree) + dots)
    assert_allclose(positions(picture.points), positions(branches(picture)), atol=0.1)


def test_labels_that_do_not_fit_give_way_to_those_named():
    picture = Picture(mv.dendrogram(cars(), width=150, labels=["Valiant", "Hornet 4 Drive"]))
    assert picture.words("mark") == ["Hornet 4 Drive", "Valiant"]
    picture.assert_legible()


def test_a_chain_of_20000_leaves():
    size = 20_000
    merges = np.arange(size - 1)
    chain = np.column_stack([merges + 1, merges + size - 1, merges + 1.0, merges + 2])
    chain[0, :2] = 0, 1
    tree = mv.Tree(Branching(chain), Rows.of(pd.DataFrame(index=range(size))), "single", None, None)
    assert tree.order["row"].tolist() == [*range(size - 1, 1, -1), 0, 1]
    assert tree.cut(3)["cluster"].value_counts(sort=False).tolist() == [1, 1, size - 2]
    assert len(tree.segments) == 3 * (size - 1)
    chart = mv.dendrogram(tree, k=3)
    assert len(chart.to_json(indent=None, validate=False)) < 200_000
    # Its stems fill the triangle under the diagonal.
    assert 0.3 < (Picture(chart).pixels < 230).any(axis=2).mean() < 0.5


@pytest.mark.parametrize("options", [{}, {"k": 1}, {"k": 2}, {"cut_height": 9}])
@pytest.mark.parametrize("distance", [0, 1e-9, 1])
def test_two_leaves(distance, options):
    picture = Picture(mv.dendrogram(mv.hclust(distances=[distance]), **options))
    assert branches(picture)
    picture.assert_legible()


def test_too_many_clusters_to_colour():
    assert "too many to colour" in mv.dendrogram(mv.hclust(datasets.iris()), k=60).description


def test_hovering_over_a_leaf_tells_its_row(show):
    page = show(mv.dendrogram(mv.hclust(datasets.iris()), k=3, labels=[0]))
    browser.point_at(page, page.locator("svg.marks .mark-rect.role-mark > path").nth(10))
    row = mv.hclust(datasets.iris()).order["row"][10]
    told = {"Row": str(row), "Cluster": "1", "species": datasets.iris()["species"][row]}
    assert browser.tooltip(page) == told


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"height": 2.5}, "pass cut_height=2.5"),
        ({"k": 2, "cut_height": 1}, "either k.*or cut_height"),
        ({"k": 33}, "at most 32"),
        ({"root": "up"}, "root='up'"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.dendrogram(cars(), **options)
