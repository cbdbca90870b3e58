"""What a key shows, where it stands, and when there is none."""

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests import browser, datasets
from tests.heatmaps import noise
from tests.pictures import Picture
from tests.settings.charts import fit, sorted_by_depth, table

SMALL = mv.Style(font_size="7pt")
ANSWERS = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def shaded(**options):
    return mv.plot(table(), x="length", y="mass", color="depth", **options)


@pytest.mark.parametrize(
    "draw",
    [
        shaded,
        lambda: shaded(
            scales={"depth": mv.Scale(title="The depth of the water at each of the sites")}
        ),
        lambda: shaded(width="85mm", style=SMALL),
        lambda: mv.figure(shaded(), shaded(), width="183mm", style=SMALL),
        lambda: mv.correlation_heatmap(datasets.mtcars(), triangle="upper"),
        lambda: mv.heatmap(table(), scale=True, row_annotations=table()["mass"].rename("weight")),
    ],
)
def test_a_colour_bar_has_a_tick_at_each_inner_label(draw):
    picture = Picture(draw())
    ticks, labels = picture.marks("rule", "legend-tick"), picture.marks("text", "legend-label")
    inner = [own for own in labels if own["baseline"] == "middle" or own["align"] == "center"]
    assert len(ticks) == len(inner) > 0
    for tick, label in zip(ticks, inner, strict=True):
        assert (tick["x2"], tick["y2"]) == pytest.approx(
            (label["x"] - 2, label["y"])
            if tick["y"] == tick["y2"]
            else (label["x"], label["y"] - 2),
            abs=1.1,
        )


@pytest.mark.parametrize(
    ("options", "end"),
    [({}, "≥ 4"), ({"center": "median"}, "≥ 3"), ({"limits": (0, 3.95)}, "≥ 3.95")],
)
def test_colours_stop_at_a_round_number_unless_the_user_chose_it(options, end):
    values = np.append(np.random.default_rng(0).permutation(np.linspace(0, 3.95, 99)), 60).reshape(
        10, 10
    )
    assert Picture(mv.heatmap(values, cluster=None, **options)).words("legend-label")[-1] == end


@pytest.mark.parametrize(("width", "rows"), [("70mm", 5), ("150mm", 1)])
def test_ordered_levels_are_one_row_or_one_column(width, rows):
    answers = pd.Categorical(np.resize(ANSWERS, 36), ANSWERS, ordered=True)
    data, style = table().assign(answer=answers), mv.Style(font_size="7pt", legend="bottom")
    for chart in (
        mv.likert(data, "answer", width=width, style=style),
        mv.plot(data, x="length", y="mass", color="answer", width=width, style=style),
    ):
        assert len({own["y"] for own in Picture(chart).marks("text", "legend-label")}) == rows


def test_a_heatmaps_keys_run_as_its_strips_do():
    strips = pd.DataFrame({"one": list("abab"), "two": list("ccdd"), "three": list("efff")})
    picture = Picture(mv.heatmap(noise(9, 4), column_annotations=strips))
    named = sorted((t for t in picture.texts if t.text in strips), key=lambda t: t.center[1])
    keys, names = ([t.text for t in named if t.role == role] for role in ("legend-title", "mark"))
    assert keys == names == ["three", "two", "one"]


def test_no_key_repeats_an_axis_or_the_strata():
    boxes = {"x": "kind", "y": "mass", "color": "kind"}
    for chart in (mv.plot(table(), **boxes), mv.alluvial(table(), ["kind", "site"])):
        assert Picture(chart).words("legend-label") == []
    for chart in (
        mv.plot(table(), **boxes, scales={"kind": mv.Scale(legend=True)}),
        mv.alluvial(sorted_by_depth(), ["site", "deep"], color="kind"),
        mv.figure(mv.plot(table(), **boxes), mv.biplot(fit(), color="kind")),
    ):
        assert sorted(Picture(chart).words("legend-label")) == ["ash", "elm", "oak"]


def test_a_click_on_a_figures_key_picks_in_the_chart_that_needs_none(show):
    along = ("kind", "length")
    plots = (mv.plot(table(), mv.Points(), x=x, y="mass", color="kind") for x in along)
    page = show(mv.figure(*plots))
    browser.point_at(page, page.locator(".role-legend-label text", has_text="oak"))
    page.mouse.down()
    page.mouse.up()
    faded = ".mark-symbol.role-mark path[opacity='0.1']"
    page.wait_for_selector(faded)
    assert page.locator(faded).count() == 2 * (table()["kind"] != "oak").sum()


def test_a_triplot_draws_a_key_of_its_symbols():
    solution = mv.regression(
        datasets.sea_bed(), datasets.SPECIES, ["depth", "pollution", "temperature"]
    )
    scales = {"symbol": mv.Scale(labels={"Responses": "Species"})}
    picture = Picture(mv.biplot(solution, scales=scales))
    assert picture.words("legend-label") == ["Species", "Predictors"]
    symbols = picture.marks("symbol", "legend-symbol")
    assert [own["fill"] for own in symbols] == list(
        dict.fromkeys(h["fill"] for h in picture.arrowheads)
    )
    assert symbols[0]["shape"] != symbols[1]["shape"]


def test_a_narrow_chart_sets_the_title_beside_a_shorter_bar():
    picture = Picture(mv.correlation_heatmap(datasets.iris(), width="60mm", style=SMALL))
    (bar,), (title,) = (
        picture.marks("rect", "legend-gradient"),
        picture.marks("text", "legend-title"),
    )
    assert title["y"] == pytest.approx(bar["y"], abs=3)
    picture.assert_legible()


@pytest.mark.parametrize("options", [{"components": (1, 2, 3)}, {"scaling": ["rows", "columns"]}])
def test_a_map_with_sliders_has_its_key_of_symbols(options):
    solution = mv.cca(datasets.sea_bed(), datasets.SPECIES, ["depth", "pollution", "temperature"])
    picture = Picture(mv.biplot(solution, **options))
    assert picture.words("legend-label") == ["Responses' optima", "Predictors"]
