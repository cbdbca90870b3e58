"""What holds for every chart. To join, see tests/cases."""

import json
from collections import Counter
from functools import cache

import altair as alt
import pytest
import vl_convert

import mvgrammar as mv
from tests import datasets
from tests.cases import all_cases
from tests.pictures import Picture

CASES = all_cases()
every_chart = pytest.mark.parametrize("name", CASES)


@cache
def built(name):
    chart = CASES[name]()
    return chart, Picture(chart)


@cache
def neighbour():
    """A chart with its own colours, legend and selection."""
    table = datasets.mtcars().astype({"gear": str}).reset_index(drop=True)
    chart = mv.biplot(mv.pca(table), mv.Points(), color="gear", width=200)
    return chart, Picture(chart)


def ink(picture):
    """What was drawn, apart from where."""
    kept = ("marktype", "role", "fill", "stroke", "text", "opacity", "size")
    return Counter(tuple(str(item.get(key)) for key in kept) for item in picture.items)


def test_every_chart_function_has_a_case():
    charts = {name for name in mv.__all__ if ".charts." in getattr(mv, name).__module__}
    assert charts - {name.split()[0] for name in CASES} == {"selected_rows"}


@every_chart
def test_is_valid_vega_lite_that_a_page_can_hold(name):
    spec = built(name)[0].to_dict(validate=True)
    text = json.dumps(spec, allow_nan=False).lower()
    assert "</script" not in text
    assert "<!--" not in text
    assert spec["description"]


@every_chart
def test_is_drawn_and_legible(name):
    picture = built(name)[1]
    picture.assert_legible()
    assert (picture.pixels < 200).any(axis=2).mean() > 0.005


@every_chart
def test_is_the_same_bytes_twice(name):
    assert CASES[name]().to_json(validate=False) == built(name)[0].to_json(validate=False)


@every_chart
def test_is_intact_beside_itself_and_others(name):
    (a, alone), (b, other) = built(name), neighbour()
    assert ink(Picture(a | a)) == ink(alone) + ink(alone)
    assert ink(Picture(a | b)) == ink(alone) + ink(other)
    assert ink(Picture(a & b)) == ink(alone) + ink(other)


@every_chart
def test_takes_a_title_and_keeps_its_marks(name):
    chart, alone = built(name)
    titled = Picture(chart.properties(title="A new title"))
    assert "A new title" in titled.words()
    assert titled.words("mark") == alone.words("mark")


@every_chart
def test_stays_readable_under_a_dark_theme(name):
    picture = Picture(built(name)[1].spec | {"config": vl_convert.get_themes()["dark"]})
    picture.assert_legible()
    guides = [i for i in picture.items if i["marktype"] == "text" and i["role"] != "mark"]
    assert {item["fill"] for item in guides} <= {"#eee", "#bbb"}
    assert not {"#222", "#666"} & {item.get("fill") for item in picture.marks("text")}


def test_drawing_leaves_altairs_settings_alone():
    def settings():
        plugins = (alt.theme, alt.data_transformers, alt.renderers)
        return [(plugin.active, dict(plugin.options)) for plugin in plugins]

    before = settings()
    mv.biplot(mv.pca(datasets.iris()), color="species").to_dict()
    assert settings() == before
