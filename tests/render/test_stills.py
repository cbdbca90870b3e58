"""What a PNG and a PDF leave out changes nothing that shows."""

import io
import json

import altair as alt
import numpy as np
import pandas as pd
import pytest
import vl_convert
from numpy.testing import assert_array_equal
from PIL import Image

import mvgrammar as mv
from mvgrammar.export import contents, spec_of
from mvgrammar.render.crowds import strung
from mvgrammar.render.resting import at_rest
from mvgrammar.render.stills import for_pdf, for_png
from tests import datasets

CROWD = pd.DataFrame(np.random.default_rng(0).normal(size=(900, 2)), columns=["a", "b"])
CROWD["g"] = np.sort(np.resize(["x", "y", "z"], 900))
POINTS = {"x": "a", "y": "b", "color": "g", "width": 200, "height": 200}
CHARTS = {
    "pairs": lambda: mv.pairs(CROWD, ["a", "b"]),
    "groups over each other": lambda: mv.plot(CROWD, mv.Points(opacity=0.8), **POINTS),
    "clipped": lambda: mv.plot(CROWD, **POINTS, scales={"a": mv.Scale(limits=(-1, 1))}),
    "equal dots, some missing": lambda: mv.pairs(
        CROWD.assign(a=CROWD["a"].mask(CROWD.index % 9 == 0)), ["a", "b"]
    ),
    "dark": lambda: mv.pairs(CROWD, ["a", "b"], style=mv.Style(background="#111")),
    "linked": lambda: mv.link(mv.plot(CROWD, **POINTS), mv.heatmap(CROWD, cluster=None)),
}


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def assert_is_the_converters_own(chart):
    plain = vl_convert.svg_to_png(contents(chart, ".svg").decode(), scale=2)
    apart = np.abs(pixels(contents(chart, ".png")) - pixels(plain))
    # Only the smoothing of the dots' edges differs.
    assert apart.max() < 64
    assert apart.mean() < 0.6


@pytest.mark.parametrize("name", CHARTS)
def test_a_png_is_the_converters_own(name):
    chart = CHARTS[name]()
    svg = contents(chart, ".svg").decode()
    assert for_png(svg, 2).count("<image") > svg.count("<image")
    assert_is_the_converters_own(chart)


@pytest.mark.parametrize("rows", [1, 2, 40])
def test_a_few_equal_dots_come_back_from_their_line(rows):
    chart = mv.pairs(CROWD.assign(a=CROWD["a"][:rows]), ["a", "b"], lower=mv.Points(), upper=None)
    assert '"line"' in json.dumps(strung(at_rest(chart.to_dict())))
    assert_is_the_converters_own(chart)


def test_dots_keep_the_shape_that_a_configuration_gives_them():
    chart = mv.pairs(CROWD, ["a", "b"]).configure_point(shape="square")
    assert_is_the_converters_own(chart)


def test_a_still_of_a_large_heatmap_has_all_but_the_values_for_its_tooltips():
    chart = mv.heatmap(np.random.default_rng(0).normal(size=(300, 200)))
    whole, still = (json.dumps(spec_of(chart, own)) for own in (False, True))
    assert '"cells"' in whole
    assert '"cells"' not in still
    assert '"line"' in json.dumps(strung(at_rest(json.loads(still))))
    assert_is_the_converters_own(chart)


def assert_rests_unchanged(chart):
    spec = chart.to_dict()
    before = json.dumps(spec)
    still = at_rest(spec)
    assert json.dumps(spec) == before
    assert_array_equal(*(pixels(vl_convert.vegalite_to_png(own)) for own in (still, spec)))
    return json.dumps(still)


def test_what_only_tooltips_read_goes():
    table = CROWD[:30].set_axis([f"unseen {n}" for n in range(30)])
    chart = mv.heatmap(table, row_split="g", right=mv.Track(table["a"], mv.Bars()), height=90)
    assert "unseen 7" in chart.to_json()
    assert "unseen 7" not in assert_rests_unchanged(chart)


@pytest.mark.parametrize("name", ["told", "a.b", "it's", "größe"])
def test_a_tooltips_column_stays_if_something_else_reads_it(name):
    table = CROWD[:9].assign(**{name: range(9), "secret": "unseen"})
    field = name.replace(".", r"\.").replace("'", r"\'")
    tooltip = [alt.Tooltip(field=field, type="nominal", title="t"), "secret"]
    text = alt.Chart(table).mark_text(aria=False).transform_calculate(shown=f"datum[{name!r}]")
    chart = text.encode(x="a", y="b", text="shown:N", tooltip=tooltip)
    assert "unseen" not in assert_rests_unchanged(chart)


MEANS = alt.Chart(CROWD).encode(x="mean(a)", y="mean(b)")
OTHERS = {
    "a tooltip groups the means": MEANS.mark_point().encode(tooltip="g"),
    "and does so unspoken": MEANS.mark_point(aria=False).encode(tooltip="g"),
    "and from above": alt.layer(MEANS.mark_point()).encode(tooltip="g"),
    "repeated layers": alt.Chart(CROWD)
    .mark_tick()
    .encode(x=alt.X(alt.repeat("layer"), type="quantitative"))
    .repeat(layer=["a", "b"]),
    "facets": MEANS.mark_point().encode(tooltip="g").facet("g"),
}


@pytest.mark.parametrize("name", OTHERS)
def test_any_altair_chart_rests_unchanged(name):
    assert_rests_unchanged(OTHERS[name])


def test_a_linked_heatmap_keeps_the_brush_that_others_read():
    shaded = mv.plot(CROWD, mv.Points(raster=True), x="a", y="b", width=200, height=200)
    assert_rests_unchanged(mv.link(shaded, mv.heatmap(CROWD, cluster=None, height=200)))


def test_a_brush_goes_only_if_nothing_reads_it():
    spec = mv.pairs(CROWD, ["a", "b"]).to_dict(validate=False)
    assert "brush_" in json.dumps(spec)
    assert "brush_" not in json.dumps(at_rest(spec))
    shaded = mv.pairs(CROWD, ["a", "b"], lower=mv.Points(raster=True)).to_dict(validate=False)
    assert '"type": "interval"' in json.dumps(at_rest(shaded))


def test_deeply_nested_figures_make_a_pdf_of_the_same_picture():
    fit = mv.pca(datasets.iris())
    chart = mv.biplot(fit, color="species", width=150)
    for _ in range(3):
        chart = mv.figure(chart, mv.scree(fit, width=100, height=80), tags=None)
    assert contents(chart, ".pdf").startswith(b"%PDF")
    svg = contents(chart, ".svg").decode()
    flat, plain = (pixels(vl_convert.svg_to_png(own)) for own in (for_pdf(svg), svg))
    assert np.abs(flat - plain).max() < 24
