"""Layers in flags, read back from the picture."""

import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from mvgrammar.cli.commands import COMMANDS
from mvgrammar.cli.layers import layers_of
from tests import datasets
from tests.pictures import Picture, positions

iris, cars = datasets.iris(), datasets.mtcars()
XY = "plot mtcars.csv --x wt --y mpg"
COUNTS = "jobs.csv --weights respondents"
# The charts that need more than mtcars.csv as it is.
CHARTS = {
    **dict.fromkeys(["heatmap", "correlation_heatmap"], "mtcars.csv --columns wt,drat,gear"),
    **dict.fromkeys(["dendrogram", "silhouette"], "mtcars.csv --k 2"),
    **dict.fromkeys(["mosaic", "alluvial"], COUNTS),
    "bars": f"{COUNTS} --x job",
    "likert": "mtcars.csv --columns gear",
    "pairs": "mtcars.csv --columns wt,mpg",
    "plot": "mtcars.csv --x wt",
}


@pytest.fixture
def draw(run):
    def draw(line):
        outcome = run(line)
        assert outcome.status == 0, outcome.err
        return Picture(json.loads(outcome.out))

    return draw


def red(items, look="fill"):
    return [item for item in items if item.get(look) == "#ff0000"]


@pytest.mark.parametrize("name", [name for name, c in COMMANDS.items() if c.writes == "chart"])
def test_every_chart_takes_a_layer(draw, name):
    table = CHARTS.get(name, "mtcars.csv")
    assert "Hello" in draw(f"{name} {table} --add 'callout(Hello)'").words()


def test_added_layers_stand_at_their_values_and_over_the_usual_ones(draw):
    picture = draw(f"{XY} --add 'rule(y=[5,40],color=#f00)' --add 'band(x=(2,3),color=red)'")
    rules, [band] = red(picture.marks("rule"), "stroke"), red(picture.marks("rect"))
    assert_allclose(picture.to_data(rules)[:, 1], [5, 40], atol=0.1)
    assert picture.to_data([band])[0, 0] == pytest.approx(2, abs=0.02)
    assert band["width"] == pytest.approx(picture.scale("x")[0], abs=1)
    assert len(picture.points) == len(cars)


@pytest.mark.parametrize(
    ("written", "text"),
    [
        (r'''"a, (b) [c] {d}: 'e' = \"f\""''', '''a, (b) [c] {d}: 'e' = "f"'''),
        ("It's 5% off", "It's 5% off"),
    ],
)
def test_a_callouts_text_survives(run, written, text):
    assert run(f"{XY} --add {shlex.quote(f'callout({written},3,30)')} -o a.svg").status == 0
    svg = Path("a.svg").read_text("utf-8").replace("\u2060", "")
    assert text in " ".join(re.findall(r">([^<>]+)</t", svg))


@pytest.mark.parametrize(
    ("written", "value"),
    [
        *((word, word) for word in ["class", "µg", "a.b", "New York", "007", "2020-03-01 12:00"]),
        (" -1.5e-3 ", -0.0015),
        ('"1.50"', "1.50"),
        (r'"a\d\n"', "a\\d\n"),
        ('"a\nb"', "a\nb"),
        ("(5, None)", [5, None]),
        ("{mpg:20,'a b':[1,2]}", {"mpg": 20, "a b": [1, 2]}),
    ],
)
def test_values(written, value):
    assert [rule.x for rule in layers_of(f"rule({written}), RULE(x={written})", "add")] == [
        value
    ] * 2


def test_a_date(draw):
    Path("days.csv").write_text("day,n\n2020-03-01,1\n2020-03-03,3\n2020-03-09,2\n")
    picture = draw("plot days.csv --x day --y n --layers 'points,rule(x=2020-03-03,color=red)'")
    [rule] = red(picture.marks("rule"), "stroke")
    assert rule["x"] == pytest.approx(np.median(positions(picture.points)[:, 0]), abs=0.5)


@pytest.mark.parametrize("only", ["heavy", "[Cadillac Fleetwood,Lincoln Continental]"])
def test_only_takes_a_column_or_names(draw, only):
    heavy = cars.index.isin(["Cadillac Fleetwood", "Lincoln Continental"])
    cars.assign(heavy=heavy).to_csv("mtcars.csv")
    picture = draw(f"{XY} --add 'points(only={only},color=red)'")
    assert_allclose(picture.to_data(red(picture.points)), cars[heavy][["wt", "mpg"]], atol=0.05)


def test_a_file_of_new_rows_is_placed_on_the_map(draw):
    new = iris.iloc[[0, 120], :4] + 0.5
    new.to_csv("new rows-1.csv", index=False)
    picture = draw("biplot iris.csv --layers points --add 'points(data=new rows-1.csv,color=red)'")
    expected = mv.pca(iris).transform(new)[["PC1", "PC2"]]
    assert_allclose(picture.to_data(red(picture.points)), expected, atol=0.02)


def test_bars_of_means_are_the_table_of_summarize(run, draw):
    assert run("summarize iris.csv --y sepalWidth --by species -o means.csv").status == 0
    means = mv.read("means.csv")
    picture = draw("plot iris.csv --x species --y sepalWidth --layers 'bars,intervals(color=red)'")
    unit, zero = picture.scale("y")
    ends = (positions(red(picture.marks("rule"), "stroke"), "y", "y2") - zero) / unit
    tops = (positions(picture.marks("rect"))[:, 1] - zero) / unit
    assert_allclose(tops, means["mean"], atol=0.02)
    assert_allclose(np.sort(ends[np.ptp(ends, axis=1) > 0]), means[["low", "high"]], atol=0.02)


def test_looks_from_columns_and_tracks_are_those_of_python(draw):
    layers = "'lines(color=am,dash=vs),points(size=hp)'"
    picture = draw(f"{XY} --layers {layers} --top 'track(density)' --left 'track(hp,points)'")
    expected = mv.plot(
        cars,
        *(mv.Lines(color="am", dash="vs"), mv.Points(size="hp")),
        x="wt",
        y="mpg",
        top=mv.Track(mv.Density()),
        left=mv.Track("hp", mv.Points()),
    )
    assert picture.spec == json.loads(expected.to_json(validate=False))


def test_tracks_stand_beside_a_map(draw):
    tracks = "--right 'track(boxes(color=red))' --bottom 'track(histogram(color=red))'"
    picture = draw(f"biplot mtcars.csv --layers points {tracks}")
    rows = positions(picture.points[: len(cars)])
    beyond = positions(red(picture.marks("rect"))) > rows.max(axis=0)
    assert beyond.any(axis=0).all()
    assert beyond.any(axis=1).all()


def test_a_tracks_lone_word_is_a_layer_if_it_can_be():
    tracks = layers_of('track(density),track("density"),track(band),track(bars,bars)', "top")
    assert [track.values for track in tracks] == [None, "density", "band", "bars"]


def test_added_layers_keep_the_style_of_a_file(draw):
    Path("style.toml").write_text('[style]\nink = "red"\nfont_size = 9\n')
    picture = draw(f"{XY} --style style.toml --font-size 15 --add 'callout(Hello)'")
    assert {(item["text"], item["fontSize"]) for item in red(picture.marks("text"))} == {
        ("Hello", 15)
    }


@pytest.mark.parametrize(
    ("layers", "message"),
    [
        ("styledlayer", "--add: 'styledlayer' is not a layer"),
        ("rule(x=high)", "--add: x='high' is no number"),
        ("track(density)", "Give it to --top"),
        ("rule(y=1,y=2)", "an argument twice"),
        ("points(only=Valient)", "Did you mean 'Valiant'?"),
        ("points(data=iirs.csv)", "Did you mean 'iris.csv'?"),
        ("points(data=unclear.csv)", "convert this one with mvgrammar read"),
        ("callout(Low (n = 3))", "Put quotes around a text"),
        ("points],[rule(y=1)", "not a list of layers"),
    ],
)
def test_an_error_names_the_layers_arguments_and_not_the_flags(run, layers, message):
    Path("unclear.csv").write_text("wt,day\n1,01/02/2020\n")
    outcome = run(f"{XY} --add '{layers}'")
    assert (outcome.status, outcome.out) == (1, "")
    assert message in outcome.err
