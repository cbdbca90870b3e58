"""Each layer on each chart: it draws at the right place, read back from the picture, or refuses."""

import datetime
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests.pictures import Picture
from tests.settings.charts import CHARTS, draw, fit, table

PINK = "#ff00aa"
NEEDS = {
    "Rule": {"x": 1},
    "Band": {"y": (0.2, 0.4)},
    "Callout": {"text": "Note"},
    "CalibratedAxes": {"variables": "mass"},
    "Contours": {"variable": "mass"},
    "Projections": {"rows": [0], "variables": "mass"},
}
LAYERS = [
    name
    for name in mv.__all__
    if isinstance(kind := getattr(mv, name), type)
    and issubclass(kind, mv.Layer)
    and kind not in (mv.Layer, mv.StyledLayer)
]


@pytest.mark.parametrize("name", CHARTS)
def test_every_layer_draws_on_a_chart_or_refuses(name):
    chart, drawn = draw(name), []
    for layer in LAYERS:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", mv.DataWarning)
                added = chart + getattr(mv, layer)(**NEEDS.get(layer, {}))
        except mv.DataError:
            continue
        assert type(added) is type(chart)
        assert added.to_json(validate=False) != chart.to_json(validate=False), layer
        drawn.append(getattr(mv, layer)(**NEEDS.get(layer, {})))
    if name in ("link", "figure", "turning"):
        assert bool(drawn) == (name == "turning")
        return
    assert any(isinstance(layer, mv.Callout) for layer in drawn)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", mv.DataWarning)
        # A Mosaic has no axes for the others.
        together = chart + [layer for layer in drawn if not isinstance(layer, mv.Mosaic)]
    assert "Note" in Picture(together).words()


def pink(picture, marktype):
    items = picture.marks(marktype)
    return [item for item in items if PINK in (item.get("stroke"), item.get("fill"))]


def ticks(picture, channel):
    """Each labelled tick's last line of text, without a decimal of 0, and its pixel."""
    baselines = ("top",) if channel == "x" else ("middle",)
    labels = picture.marks("text", "axis-label")
    labels = [item for item in labels if item["baseline"] in baselines]
    return [(np.ravel(item["text"])[-1].removesuffix(".0"), item[channel]) for item in labels]


def dated():
    return table().assign(day=pd.date_range("2020-01-01", periods=36, freq="45D"))


def scatter(**options):
    return mv.plot(dated(), mv.Points(), **{"x": "length", "y": "mass"} | options)


@dataclass(frozen=True)
class Tick:
    """A chart, and a value on one of its axes that has a tick with this text."""

    chart: object
    channel: str
    value: object
    text: str
    panels: int = 1


LOG = {"scales": {"mass": mv.Scale(transform="log")}}
TICKS = {
    "plot": Tick(scatter, "y", 20, "20"),
    "log": Tick(lambda: scatter(**LOG), "y", 10, "10"),
    "neglog": Tick(lambda: scatter(scales={"mass": mv.Scale(transform="neglog")}), "y", 10, "10"),
    "dates": Tick(lambda: scatter(x="day"), "x", "2022-01-01", "2022"),
    "date objects": Tick(lambda: scatter(x="day"), "x", datetime.date(2022, 1, 1), "2022"),
    "levels": Tick(lambda: scatter(x="kind"), "x", "elm", "elm"),
    "facets": Tick(lambda: scatter(facet="site"), "y", 20, "20", panels=2),
    "paper": Tick(lambda: scatter(width="85mm", color="kind"), "y", 20, "20"),
    "tracks": Tick(lambda: scatter(top=mv.Track(mv.Density()), left=mv.Track()), "y", 20, "20"),
    "log counts": Tick(
        lambda: draw("histogram", scales={"count": LOG["scales"]["mass"]}), "y", 10, "10"
    ),
    "raster": Tick(lambda: draw("raster"), "x", 40, "40"),
    "biplot": Tick(lambda: mv.biplot(fit(), mv.Points()), "x", 2, "2"),
    "lazy": Tick(lambda: draw("lazy"), "x", 0, "0"),
    "strip": Tick(lambda: draw("strip"), "x", 2, "2"),
    "sliding": Tick(lambda: draw("sliding"), "x", 2, "2"),
    "circle": Tick(lambda: draw("correlation_circle"), "y", 1, "1"),
    "shepard": Tick(lambda: draw("shepard"), "x", 2, "2"),
    "scree": Tick(lambda: draw("scree"), "y", 40, "40"),
    "scree by name": Tick(lambda: draw("scree"), "x", "PC2", "PC2"),
    "scree by number": Tick(lambda: draw("scree"), "x", 2, "PC2"),
    "loadings": Tick(lambda: draw("loadings"), "y", "depth", "depth", panels=2),
    "bars": Tick(lambda: draw("bars"), "y", 10, "10"),
    "bars by level": Tick(lambda: draw("bars"), "x", "south", "south"),
    "likert": Tick(lambda: draw("likert"), "x", 0, "0"),
    "dendrogram": Tick(lambda: draw("dendrogram"), "y", 20, "20"),
    "silhouette": Tick(lambda: mv.silhouette(mv.hclust(table()), 2), "x", 0.6, "0.6"),
    "pairs": Tick(lambda: draw("pairs"), "y", 20, "20"),
    "parallel": Tick(lambda: draw("parallel"), "x", "depth", "depth"),
    "parallel, one axis": Tick(lambda: draw("parallel, one axis"), "y", 20, "20"),
}


@pytest.mark.parametrize(
    ("name", "joined"),
    [*((name, False) for name in TICKS), *((name, True) for name in ("log", "facets", "scree"))],
)
def test_a_rule_runs_through_its_own_tick(name, joined):
    case = TICKS[name]
    chart = case.chart() + mv.Rule(**{case.channel: case.value}, color=PINK, label="Here")
    picture = Picture(mv.figure(chart, width="170mm") if joined else chart)
    rules = pink(picture, "rule")
    at = [pixel for text, pixel in ticks(picture, case.channel) if text == case.text]
    # A rule breaks for the numbers in its way.
    lines = rules if case.panels > 1 else {rule[case.channel] for rule in rules}
    assert len(lines) == case.panels
    # A label stands a little off its tick.
    assert all(np.abs(np.subtract(at, rule[case.channel])).min() < 1.1 for rule in rules)
    assert picture.words().count("Here") == case.panels
    picture.assert_legible()


@pytest.mark.parametrize("linked", [False, True])
def test_rules_bands_and_callouts_stand_at_their_values_and_widen_the_frame(linked):
    chart = scatter() + [
        mv.Rule(y=[-10, 5], color=PINK),
        mv.Band(x=(60, 90), y=(0, 30), color=PINK),
        mv.Callout("Far", x=-20, y=70, color=PINK),
    ]
    picture = Picture(mv.link(chart) if linked else chart)
    assert_allclose(picture.to_data(pink(picture, "rule")[:2])[:, 1], [-10, 5], atol=0.2)
    [band] = pink(picture, "rect")
    assert_allclose(picture.to_data([band]), [[60, 30]], atol=0.3)
    assert_allclose(band["width"] / picture.scale("x")[0], 30, atol=0.3)
    assert picture.marks().index(band) < picture.marks().index(picture.points[0])
    [head] = picture.arrowheads
    assert_allclose(picture.to_data([head]), [[-20, 70]], atol=1.5)


def test_on_a_heatmap_places_are_labels():
    cells = pd.DataFrame(np.arange(12.0).reshape(3, 4), list("abc"), list("wxyz"))
    chart = mv.heatmap(cells) + [mv.Rule(x="y", y="b", color=PINK), mv.Band(x="w", color=PINK)]
    picture = Picture(chart)
    names = {text.text: text.center for text in picture.texts}
    upright, level = pink(picture, "rule")
    [band] = pink(picture, "rect")
    assert_allclose([upright["x"], level["y"]], [names["y"][0], names["b"][1]], atol=1.5)
    assert band["x"] + band["width"] / 2 == pytest.approx(names["w"][0], abs=1.5)


def test_on_a_dendrogram_places_are_leaves():
    named = table().head(8).set_axis(list("abcdefgh"))
    picture = Picture(mv.dendrogram(mv.hclust(named)) + mv.Rule(x="e", color=PINK))
    [rule], [name] = pink(picture, "rule"), [t for t in picture.texts if t.text == "e"]
    assert rule["x"] == pytest.approx(name.center[0], abs=1.5)


def test_a_mosaic_has_the_coordinates_of_tiles():
    columns = ["kind", "site"]
    tile = mv.tiles(table(), columns).query("count > 0").iloc[-1]
    band = mv.Band(x=(tile.x, tile.x2), y=(tile.y, tile.y2), color=PINK)
    picture = Picture(mv.mosaic(table(), columns) + band)
    *_, last, outline = picture.marks("rect")
    sides = ("x", "y", "width", "height")
    assert_allclose([outline[side] for side in sides], [last[side] for side in sides], atol=0.1)


def test_an_alluvial_has_the_coordinates_of_flows():
    columns = ["kind", "site"]
    first = mv.flows(table(), columns).query("axis == 'site'").groupby("level", observed=True)
    start, end = first["start"].min().max(), first["end"].max().max()
    picture = Picture(mv.alluvial(table(), columns) + mv.Band(x="site", y=(start, end), color=PINK))
    [band] = pink(picture, "rect")
    strata = [item for item in picture.marks("rect") if item.get("strokeWidth") == 0.6]
    assert_allclose([band["y"], band["height"]], [strata[-1]["y"], strata[-1]["height"]], atol=0.1)


@pytest.mark.parametrize(
    ("name", "layer", "message"),
    [
        ("bars", mv.Rule(x="suoth"), "Did you mean 'south'"),
        ("heatmap", mv.Callout("!", x="dept", y=3), "Did you mean 'depth'"),
        ("scree", mv.Rule(x="pc2"), "Did you mean 'PC2'"),
        ("alluvial", mv.Rule(x="sit"), "Did you mean 'site'"),
        ("pairs", mv.Rule(x={"lenght": 3}), "Did you mean 'length'"),
        ("plot", mv.Rule(x="oak"), "is no number"),
        ("plot", mv.Band(x=(5, 2)), "must rise"),
        ("plot", mv.Callout("!", x=5), "x but no y"),
        ("plot", mv.Rule(x=[1, 2], label=["one"]), "1 texts, for 2 places"),
        ("mosaic", mv.Rule(x=2), "from 0 to 1"),
        ("turning", mv.Rule(x=0), "can't be turned"),
        ("figure", mv.Rule(x=0), "several charts"),
        ("plot", mv.Rule, "needs its brackets"),
        ("heatmap", mv.Plane(), "three axes"),
    ],
)
def test_a_place_that_a_chart_lacks_is_named(name, layer, message):
    with pytest.raises(mv.DataError, match=message):
        draw(name) + layer


def test_adding_a_layer_is_giving_it_to_the_chart_and_leaves_the_chart_alone():
    chart = scatter(color="kind")
    before, added = chart.to_json(), chart
    added += mv.Ellipses()
    given = mv.plot(dated(), mv.Points(), mv.Ellipses(), x="length", y="mass", color="kind")
    assert added.to_json() == given.to_json()
    assert chart.to_json() == before
    assert "Ellipses" in Picture(added.properties(width=200).facet("site")).prose


def test_labels_keep_clear_of_rules_and_callouts():
    named = table().set_axis([f"Tree number {k}" for k in range(36)])
    layers = [mv.Rule(x=[10, 20], y=15, color=PINK), mv.Callout("Most lie here", x=12, y=12)]
    picture = Picture(mv.plot(named, mv.Points(), mv.Labels(), x="length", y="mass") + layers)
    picture.assert_legible()
    texts = [text for text in picture.texts if text.text.startswith(("Tree", "Most"))]
    assert len(texts) > 12
    for rule in pink(picture, "rule"):
        along = int(rule["x"] != rule["x2"])
        at = rule["xy"[along]]
        assert not any(t.corners[:, along].min() < at < t.corners[:, along].max() for t in texts)


@pytest.mark.parametrize("rows", [300, 20_000])
def test_a_callout_stands_clear_of_the_rows_and_a_note_in_the_emptiest_corner(rows):
    points = np.random.default_rng(0).random((rows, 2))
    points = points[(points[:, 0] < 0.55) | (points[:, 1] > 0.4)]
    notes = [mv.Callout("In a corner"), mv.Callout("Pointing", x=0.5, y=0.45)]
    picture = Picture(mv.plot(points, mv.Points(), x=0, y=1) + notes)
    for text in (text for text in picture.texts if text.text in ("In a corner", "Pointing")):
        corners = picture.to_data([{"x": x, "y": y} for x, y in text.corners])
        low, high = corners.min(axis=0), corners.max(axis=0)
        assert not ((points > low) & (points < high)).all(axis=1).any()
        assert text.text == "Pointing" or (low[0] > 0.7 and high[1] < 0.15)


@pytest.mark.parametrize("text", ["</script><b>", 'a"b\\c {x} $\\xi$', "datum.x + 1", "word " * 40])
def test_an_annotation_is_printed_whole_and_as_it_is(text):
    picture = Picture(scatter() + [mv.Callout(text), mv.Rule(y=60, label=text)])
    assert picture.prose.count(text.strip()) == 2
    picture.assert_legible()
