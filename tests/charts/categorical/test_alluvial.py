import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import browser
from tests.counts import answers, gss, lopsided, opinions, titanic
from tests.pictures import Picture

RIBBONS = "svg.marks .mark-area path"


def strata(picture):
    """The strata, without the plates of their names."""
    return [item for item in picture.marks("rect") if "stroke" in item]


def assert_filled_exactly(picture):
    boxes, points = strata(picture), picture.marks("area")
    lefts = sorted({box["x"] for box in boxes})
    for box in boxes:
        for x in [box["x"]] * (box["x"] > lefts[0]) + [box["x2"]] * (box["x"] < lefts[-1]):
            spans = np.array([(p["y"], p["y2"]) for p in points if abs(p["x"] - x) < 0.1])
            middles = spans.mean(axis=1)
            inside = spans[(middles > box["y"] - 0.05) & (middles < box["y2"] + 0.05)]
            tops, bottoms = np.sort(inside, axis=0).T
            assert_allclose([*tops, box["y2"]], [box["y"], *bottoms], atol=0.03)


@pytest.mark.parametrize("seed", [1, 2, 3, 6, 7, 11])
def test_ribbons_keep_their_width_and_fill_each_stratum(seed):
    table = mv.crosstab(lopsided(seed), weights="w")
    picture = Picture(mv.alluvial(table, color=table.columns[-5]))
    picture.assert_legible()
    assert_filled_exactly(picture)
    counts = np.sort(table["count"][table["count"] > 0])[::-1]
    widths = np.reshape([point["height"] for point in picture.marks("area")], (len(counts), -1))
    widths = widths[np.argsort(-widths[:, 0])]
    assert_allclose(widths.T / widths[:, 0].sum() / counts * counts.sum(), 1, rtol=1e-3)


def test_levels_of_one_name_are_named_on_both_axes():
    words = Picture(mv.alluvial(gss())).words("mark")
    assert {"happiness", "job"} <= set(words)
    assert [words.count(name) for name in ("Don't know", "No answer", "Very happy")] == [2, 2, 1]


def test_a_colour_need_not_be_an_axis():
    picture = Picture(mv.alluvial(titanic(), ["Class", "Sex"], color="Survived"))
    assert_filled_exactly(picture)
    assert len(strata(picture)) == 6
    assert len({point["fill"] for point in picture.marks("area")}) == 2


def test_hiding_small_flows_leaves_the_strata_and_says_how_much():
    whole, part = (Picture(mv.alluvial(titanic(), min_share=share)) for share in (0, 0.05))
    assert [box["height"] for box in strata(part)] == [box["height"] for box in strata(whole)]
    # Six paths hold 111 people or more: 670, 387, 192, 154, 140 and 118.
    assert len(part.marks("area")) * 4 == len(whole.marks("area"))
    assert "18 of 24 paths, each under 5% and together 24.5% of the total" in part.prose


@pytest.mark.slow
def test_a_large_survey_is_a_small_spec_that_still_adds_up():
    chart = mv.alluvial(answers(50_000, 5, 7), color="q0")
    assert len(chart.to_json(validate=False)) < 1_000_000
    picture = Picture(chart)
    assert_filled_exactly(picture)
    assert "are merged between neighbouring axes" in picture.prose


def test_whole_paths_and_merged_ones_share_the_strata():
    picture = Picture(mv.alluvial(titanic(), color="Sex", max_paths=3))
    assert_filled_exactly(picture)
    assert "Thin paths (21 of 24)" in picture.prose


@pytest.mark.parametrize("size", [{}, {"width": 120, "height": 60}, {"width": 1400}])
@pytest.mark.slow
def test_long_names_stay_legible(size):
    data = answers(300, 3, 9).map("A long-winded way to give the {} to this question".format)
    picture = Picture(mv.alluvial(data.add_suffix(": how do you feel about it all?"), **size))
    picture.assert_legible()
    assert ("only in tooltips" in picture.prose) == ("height" in size)


def test_one_axis_or_one_row_can_be_drawn():
    assert len(strata(Picture(mv.alluvial(gss(), "job")))) == 7
    assert_filled_exactly(Picture(mv.alluvial(pd.DataFrame({"a": ["x"], "b": [None]}))))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"min_share": 0.5}, "hides every path"),
        ({"min_share": 5}, "from 0 to 1"),
        ({"width": 100}, "too narrow"),
        ({"max_paths": 10**6}, "the limit is 20,000"),
    ],
)
def test_what_cannot_be_drawn_is_refused(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.alluvial(answers(25_000, 6, 9), **options)


def lit(page, number):
    """Wait until this many ribbons are lit."""
    page.wait_for_function(
        "([ribbons, n]) => document.querySelectorAll(ribbons).length == n",
        arg=[f"{RIBBONS}[fill-opacity='0.95']", number],
        timeout=10_000,
    )


@pytest.mark.parametrize("beside", ["itself", "another"])
def test_hovering_lights_a_path_or_all_through_a_stratum(show, beside):
    chart = mv.alluvial(titanic(), width=450)
    page = show(chart | (chart if beside == "itself" else mv.alluvial(gss())))
    copies = 2 if beside == "itself" else 1
    for name in page.locator("svg.marks .role-mark text", has_text="Crew").all()[:copies]:
        browser.point_at(page, name)
        lit(page, 4 * copies)
        assert browser.tooltip(page) == {"Class": "Crew", "Count": "885", "Share": "40.2%"}
        box = name.bounding_box()
        page.mouse.move(box["x"] + box["width"] + 16, box["y"])
        lit(page, copies)
        path = {"Class": "Crew", "Sex": "Male", "Age": "Adult", "Survived": "No"}
        assert browser.tooltip(page) == path | {"Count": "670", "Share": "30.4%"}
        page.mouse.move(0, 0)
        lit(page, 0)
    assert set(browser.attribute(page, RIBBONS, "fill-opacity")) == {"0.6"}


def test_a_click_on_the_legend_picks_out_a_colour(show):
    page = show(mv.alluvial(titanic(), scales={"Class": mv.Scale(legend=True)}))
    browser.point_at(page, page.locator(".role-legend-label text", has_text="Crew"))
    page.mouse.down()
    page.mouse.up()
    page.wait_for_selector(f"{RIBBONS}[opacity='0.1']")
    assert browser.attribute(page, RIBBONS, "opacity").count("1") == 4


def test_a_stratum_with_room_shows_its_count_under_its_name():
    table = pd.DataFrame({"a": ["big", "tiny"], "b": ["all", "all"], "n": [1200, 3]})
    picture = Picture(mv.alluvial(table, ["a", "b"], weights="n"))
    picture.assert_legible()
    at = {text.text: text.center for text in picture.texts if text.role == "mark"}
    assert set(at) == {"a", "b", "big", "tiny", "all", "1,200", "1,203"}
    assert 10 < at["1,200"][1] - at["big"][1] < 16


def stacked(picture, axis):
    """An axis's levels from the top down."""
    boxes = sorted(strata(picture), key=lambda box: box["y"])
    return [box["tooltip"][axis] for box in boxes if axis in box["tooltip"]]


def test_the_order_of_the_rows_changes_nothing():
    for data in (lopsided(7).drop(columns="w"), opinions()):
        specs = (mv.alluvial(own).to_json(validate=False) for own in (data, data[::-1]))
        assert len(set(specs)) == 1


@pytest.mark.parametrize("declared", ["categorical", "scale"])
def test_text_follows_a_declared_order_and_non_answers_come_last(declared):
    data = pd.DataFrame({"a": [*"xyzzz"], "b": ["p", "q", "r", "Don't know", None]})
    order, scales = ["z", "x", "y"], None
    if declared == "scale":
        scales = {"a": mv.Scale(order=order)}
    else:
        data["a"] = pd.Categorical(data["a"], order)
    picture = Picture(mv.alluvial(data, scales=scales), tooltips=True)
    assert stacked(picture, "a") == order
    assert stacked(picture, "b") == ["r", "p", "q", "Don't know", "(missing)"]


def test_a_repeated_question_is_drawn_in_steps_coloured_by_their_source():
    data = opinions()
    picture = Picture(
        mv.alluvial(data, scales={data.columns[0]: mv.Scale(legend=True)}), tooltips=True
    )
    picture.assert_legible()
    assert_filled_exactly(picture)
    legend = picture.words("legend-label")
    fills = [symbol["fill"] for symbol in picture.marks("symbol", "legend-symbol")]
    for name in data:
        assert stacked(picture, name) == [level for level in legend if level in set(data[name])]
    steps = {}
    for point in picture.marks("area"):
        known = tuple((n, point["tooltip"][n]) for n in data if point["tooltip"][n] != "(any)")
        steps[known] = int(point["tooltip"]["Count"])
        assert point["fill"] == fills[legend.index(known[0][1])]
    assert steps == {
        tuple(zip(pair, levels, strict=True)): count
        for pair in (["cheap", "quick"], ["quick", "kind"])
        for levels, count in data.value_counts(pair).items()
    }


@pytest.mark.parametrize("asked", [{"color": "cheap"}, {"min_share": 1e-6}, {"max_paths": 500}])
def test_an_argument_about_paths_keeps_them_whole(asked):
    points = Picture(mv.alluvial(opinions(), **asked)).marks("area")
    assert len(points) == 8 * len(opinions().drop_duplicates())


def test_all_paths_can_be_merged():
    picture = Picture(mv.alluvial(titanic(), max_paths=0))
    assert_filled_exactly(picture)
    assert "can't be followed further" in picture.prose
