"""Ticks and keys are true on bent scales, at breaks and at limits, and names stay distinct."""

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.cli import main
from mvgrammar.data.columns import Column
from mvgrammar.scales.axes import axis_of
from mvgrammar.scales.columns import Scaled
from tests.pictures import Picture

NEGLOG = mv.Scale(transform="neglog")
TESTS = pd.DataFrame({"effect": [0.0, 1, 2, 3, 4], "p": [1, 1e-2, 1e-4, 1e-6, 1e-8]})
P_TICKS = ["1", "0.01", "1e-4", "1e-6", "1e-8"]


def heights(picture, role):
    return {text.text: text.center[1] for text in picture.texts if text.role == role}


def test_neglog_puts_small_values_at_the_top_and_gives_them_the_most_ink():
    layer = mv.Points(size="p")
    chart = mv.plot(TESTS, layer, x="effect", y="p", color="p", height=240, scales={"p": NEGLOG})
    picture = Picture(chart)
    points = sorted(picture.points, key=lambda point: point["x"])
    ticks = heights(picture, "axis-label")
    np.testing.assert_allclose([p["y"] for p in points], [ticks[t] for t in P_TICKS], atol=2)
    assert (np.diff([point["y"] for point in points]) < 0).all()
    assert (np.diff([point["size"] for point in points]) > 0).all()


def test_a_neglog_ramp_has_its_smallest_values_on_top_in_the_colour_of_the_largest():
    def drawn(scale):
        chart = mv.plot(TESTS, mv.Points(), x="effect", y="effect", color="p", scales={"p": scale})
        picture = Picture(chart)
        fills = [point["fill"] for point in sorted(picture.points, key=lambda point: point["x"])]
        return fills, heights(picture, "legend-label")

    (fills, labels), (usual, _) = drawn(NEGLOG), drawn(mv.Scale(transform="log"))
    assert (fills[0], fills[-1]) == (usual[-1], usual[0])
    assert sorted(labels, key=labels.get) == P_TICKS[::-1]


def test_bars_of_p_values_start_at_one():
    data = TESTS[1:].assign(other=[2.0, 0, 3, 1])
    track = mv.Track("p", mv.Bars(color="red"), size=80)
    chart = mv.heatmap(data, cluster=None, right=track, scales={"p": NEGLOG})
    bars = [bar for bar in Picture(chart).marks("rect") if bar.get("fill") in ("red", "#ff0000")]
    np.testing.assert_allclose([bar["width"] for bar in bars], [20, 40, 60, 80], atol=0.5)


def test_neglog_draws_the_smallest_float_and_reports_a_zero():
    data = TESTS.assign(p=[1, 1e-100, 1e-300, 5e-324, 0])
    with pytest.warns(mv.DataWarning, match=r"neglog scale can't place 1 value of 'p'.*1e-300"):
        picture = Picture(mv.plot(data, mv.Points(), x="p", y="effect", scales={"p": NEGLOG}))
    x = np.array([point["x"] for point in picture.points])
    np.testing.assert_allclose((x - x[0]) / (x[2] - x[0]), [0, 1 / 3, 1, 323.3 / 300], atol=0.01)
    assert "off its scale: p (1)" in picture.prose


@pytest.mark.parametrize("flags", ["--neglog p", "--style style.toml"])
def test_neglog_on_the_command_line(flags, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TESTS.to_csv("tests.csv", index=False)
    (tmp_path / "style.toml").write_text('[scales.p]\ntransform = "neglog"')
    main(f"plot tests.csv --x effect --y p --layers points -o a.json {flags}".split())
    chart = mv.plot(TESTS, mv.Points(), x="effect", y="p", scales={"p": NEGLOG})
    mv.save(chart, "b.json")
    assert (tmp_path / "a.json").read_text() == (tmp_path / "b.json").read_text()


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([-1000, 1000], ["−1000", "−100", "−10", "0", "10", "100", "1000"]),
        ([0, 2e6], ["0", "10", "100", "1,000", "10,000", "100,000", "1,000,000"]),
    ],
)
def test_symlog_ticks_run_across_the_decades(values, texts):
    data = pd.DataFrame({"x": ["a", "a"], "y": values})
    scales = {"y": mv.Scale(transform="symlog")}
    chart = mv.plot(data, mv.Points(), x="x", y="y", height=220, scales=scales)
    assert [word for word in Picture(chart).words("axis-label") if word != "a"] == texts


@pytest.mark.parametrize("transform", ["log", "symlog", "sqrt"])
def test_a_bent_axis_has_ticks_at_any_length_and_range(transform):
    ranges = [(1, 1e9), (1e-300, 1), (3, 7), (2, 90), (0.002, 0.6), (1e5, 1e40), (999, 1001)]
    if transform == "symlog":
        ranges += [(-1e9, 1e9), (-3, 2e6), (-0.1, 0.2), (-1e6, -20)]
    for ends in ranges:
        column = Scaled.of(
            Column("v", "number", np.array(ends, float)), mv.Scale(transform=transform)
        )
        low, high = column.values
        for pixels in (20, 60, 150, 600):
            for channel in "xy":
                ticks = np.array(axis_of(column, channel, (low, high), pixels).ticks)
                assert ((ticks >= low - 1e-6) & (ticks <= high + 1e-6)).all()
                if pixels >= 60:
                    assert len(ticks) >= 2, (ends, pixels, channel)
                    assert np.ptp(ticks) > (high - low) / 4, (ends, pixels, channel)


def test_every_break_that_fits_is_a_tick():
    scales = {"effect": mv.Scale(breaks=[0, 1, 2, 3, 4])}
    chart = mv.plot(TESTS.assign(g="a"), mv.Points(), x="g", y="effect", height=120, scales=scales)
    assert Picture(chart).words("axis-label") == list("a01234")


@pytest.mark.parametrize(
    ("values", "scale", "labels"),
    [
        ([4, 6, 8], mv.Scale(breaks=[4, 6, 8]), ["≥ 8", "6 to 8", "4 to 6", "< 4"]),
        (
            pd.to_datetime(["2019", "2020", "2021"]),
            mv.Scale(breaks=[2021]),
            ["≥ 2021-01-01", "< 2021-01-01"],
        ),
        (
            pd.to_datetime(["2010", "2015", "2020"]),
            mv.Scale(limits=(2012, 2018)),
            ["≤ Jan 2012", "≥ Jan 2018"],
        ),
    ],
)
def test_a_key_says_what_its_ends_hold(values, scale, labels):
    data = TESTS[:3].assign(v=values)
    chart = mv.plot(data, mv.Points(), x="effect", y="p", color="v", scales={"v": scale})
    assert Picture(chart).words("legend-label") == labels


def test_the_largest_dot_says_that_it_stands_for_more():
    scales = {"v": mv.Scale(limits=(0, 10))}
    data = TESTS.assign(v=[1, 2, 5, 10, 90])
    chart = mv.plot(data, mv.Points(size="v"), x="effect", y="p", scales=scales)
    assert Picture(chart).words("legend-label")[-1] == "≥ 10"


RUNS = [f"RUN20395{run:02}" for run in range(8, 12)]
FOLDER = "projects/2024/liver_cohort/sequencing/aligned_to_reference/with_duplicates_marked"
NAMES = [f"{FOLDER}/{FOLDER}/{run}_{FOLDER}.bam" for run in RUNS]
LONG = pd.DataFrame({"name": NAMES * 2, "g": list("aaaabbbb"), "x": np.arange(8) % 5 - 1.5})
WIDE = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (12, 4)), columns=NAMES)
NAMED = {
    "axis": lambda: mv.plot(LONG, mv.Points(), x="x", y="name"),
    "legend": lambda: mv.plot(LONG, x="x", color="name"),
    "facet": lambda: mv.plot(LONG, x="x", facet="name"),
    "bars": lambda: mv.bars(LONG, "name"),
    "mosaic": lambda: mv.mosaic(LONG, ["g", "name"]),
    "alluvial": lambda: mv.alluvial(LONG, ["g", "name"]),
    "likert": lambda: mv.likert(WIDE),
    "heatmap": lambda: mv.heatmap(WIDE),
    "dendrogram": lambda: mv.dendrogram(mv.hclust(WIDE.T)),
    "loadings": lambda: mv.loadings(mv.pca(WIDE)),
    "biplot": lambda: mv.biplot(mv.pca(WIDE)),
}


@pytest.mark.parametrize("name", NAMED)
def test_shortened_names_keep_the_part_that_differs(name):
    prose = Picture(NAMED[name]()).prose
    assert [run for run in RUNS if run[-5:] not in prose] == []
