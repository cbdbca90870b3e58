"""Layers' own colours, lines, fills and groups."""

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests import datasets
from tests.pictures import Picture, positions
from tests.settings.charts import fit, table

NUMBERS, MIXED = {"x": "length", "y": "mass"}, {"x": "site", "y": "mass"}
LINED = {
    mv.Ellipses: NUMBERS, mv.Hulls: NUMBERS, mv.Density: NUMBERS, mv.Smooth: NUMBERS,
    mv.Line: NUMBERS, mv.Paths: NUMBERS, mv.Boxes: MIXED, mv.Violins: MIXED,
    mv.Histogram: {"x": "mass"}, mv.Bars: {"x": "site"}, mv.Mosaic: {"x": "site", "y": "kind"},
    mv.Arrows: None, mv.CalibratedAxes: None,
}  # fmt: skip


def drawn(*layers, on=NUMBERS, **options):
    return Picture(
        mv.plot(table(), *layers, **on, **options) if on else mv.biplot(fit(), *layers, **options)
    )


def strokes(picture, kind="line"):
    return {item["stroke"] for item in picture.marks(kind)}


@pytest.mark.parametrize("layer", LINED)
def test_a_layer_takes_a_colour_an_opacity_and_its_lines(layer):
    own = layer(color="indigo", opacity=0.4, line_width=3, dash="dotted")
    picture = drawn(own, on=LINED[layer], color="kind")
    lines = [item for item in picture.marks() if item.get("strokeWidth") == 3]
    assert {(i["stroke"], i["opacity"], *i["strokeDash"]) for i in lines} == {
        ("#4b0082", 0.4, 1.5, 2.5)
    }


@pytest.mark.parametrize(
    ("fill", "look"),
    [(False, {"fillOpacity": 0}), (0.6, {"fillOpacity": 0.6}), ("gold", {"fill": "#ffd700"})],
)
@pytest.mark.parametrize("layer", [mv.Ellipses, mv.Boxes, mv.Histogram, mv.Bars])
def test_a_fill(layer, fill, look):
    areas = [
        item for item in drawn(layer(fill=fill), on=LINED[layer]).marks() if "fillOpacity" in item
    ]
    assert areas
    assert all(look.items() <= item.items() for item in areas)


def test_by_groups_the_rows_apart_from_their_colours():
    together = drawn(mv.Points(), mv.Ellipses(by=False), color="kind")
    assert np.array_equal(
        *(
            np.ptp(positions(p.marks("line")), axis=0).round()
            for p in (together, drawn(mv.Points(), mv.Ellipses()))
        )
    )
    assert len({point["fill"] for point in together.points}) == 3
    by_site = drawn(mv.Points(), mv.Hulls(by="site"), color="kind")
    assert len(strokes(by_site)) == 2
    assert not strokes(by_site) & {point["fill"] for point in by_site.points}
    assert {"north", "south"} <= set(by_site.words("legend-label"))


def test_a_column_wins_over_a_colour_of_the_same_name_and_a_slip_is_named():
    picture = Picture(
        mv.plot(table().rename(columns={"kind": "red"}), mv.Points(color="red"), **NUMBERS)
    )
    assert len({point["fill"] for point in picture.points}) == 3
    for slip, near in (("knd", "kind"), ("tomatoe", "tomato")):
        with pytest.raises(mv.DataError, match=f"Did you mean '{near}'"):
            drawn(mv.Points(color=slip))


def test_paths_follow_their_order_and_take_their_groups_colours():
    visits = table().assign(tree=np.arange(36) % 6, year=np.arange(36)[::-1] // 6)
    picture = Picture(
        mv.plot(visits, mv.Paths("year", by="tree"), mv.Points(), color="kind", **NUMBERS)
    )
    points, line = positions(picture.points), positions(picture.marks("line"))
    np.testing.assert_allclose(line[:6], points[::6][::-1], atol=0.1)
    assert strokes(picture) == {point["fill"] for point in picture.points}
    assert np.linalg.norm(positions(picture.arrowheads) - points[:6], axis=1).max() < 3.1
    with pytest.warns(mv.DataWarning, match="by="):
        mv.plot(visits, mv.Paths("year"), **NUMBERS)


@pytest.mark.parametrize("components", [(1, 2), (1, 2, 3)])
def test_spokes_tie_each_row_to_its_centre(components):
    picture = drawn(
        mv.Centroids(spokes=True), mv.Points(), on=None, color="kind", components=components
    )
    spokes = [item for item in picture.marks("rule") if item.get("strokeOpacity") == 0.5]
    assert len(spokes) == 36
    assert len(np.unique(positions(spokes).round(), axis=0)) == 3


def test_arrows_by_contribution_agree_with_the_diagnostics():
    own = mv.pca(datasets.mtcars())
    shares = own.diagnostics.query("side == 'column'").pivot(
        index="name", columns="component", values="contribution"
    )
    weights = own.variance["variance"][:2].to_numpy()
    expected = 100 * shares[["PC1", "PC2"]] @ weights / weights.sum()
    ends = {"limits": (0, 20), "colors": ["#000000", "#ff0000"]}
    chart = mv.correlation_circle(
        own, color="contribution", scales={"contribution": mv.Scale(**ends)}
    )
    reds = {i["text"]: int(i["fill"][4:].split(",")[0]) for i in Picture(chart).marks("text")}
    np.testing.assert_allclose(pd.Series(reds)[expected.index], expected / 20 * 255, atol=1)


def test_variables_take_groups_or_colours_by_label():
    groups = pd.Series({"mass": "bulk", "length": "reach", "depth": "reach"}, name="Sort")
    picture = drawn(mv.Arrows(color=groups), on=None, palette={"bulk": "gold"})
    inks = {item["text"]: item["fill"] for item in picture.marks("text")}
    assert inks["mass"] == "#ffd700" != inks["length"] == inks["depth"]
    assert "Sort" in picture.words("legend-title")
    picture = drawn(mv.Arrows(color={"mass": "gold"}), on=None)
    assert [i["text"] for i in picture.marks("text") if i["fill"] == "#ffd700"] == ["mass"]
    with pytest.raises(mv.DataError, match="Did you mean 'mass'"):
        drawn(mv.Arrows(color={"mas": "gold"}), on=None)
