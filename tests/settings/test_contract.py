"""Every field of a scale and of a style, on every chart."""

import base64
import copy
import dataclasses
import io
import json
import pickle
import re
from functools import cache

import altair as alt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import mvgrammar as mv
from tests.pictures import Picture
from tests.settings.charts import CHARTS, GROUPED, draw

every_chart = pytest.mark.parametrize("name", CHARTS)
ON_AXES = [name for name, (_, axis, _) in CHARTS.items() if axis]
SHADED = [name for name, (*_, shade) in CHARTS.items() if shade]
COLORS = {"oak": "#8b0000", "elm": "#006400", "ash": "#ffa500"}
TEXT = '"q" </script> \\'

LEVELS = {
    "title": "Tree " + TEXT,
    "kind": "nominal",
    "colors": COLORS,
    "order": ["ash", "oak"],
    "labels": {"elm": "Ulmus " + TEXT},
}
STYLE = {
    "font": "serif",
    "font_size": 17,
    "legend": "bottom",
    "grid": True,
    "ink": "#000080",
    "background": "#fffff0",
    "line_width": 3,
    "colors": ["#8b0000", "#006400", "#ffa500"],
    "sequential": ["#eeeeff", "#4b0082"],
    "diverging": ["#4b0082", "#ffffff", "#2e8b57"],
    "notes": False,
}


def test_these_tests_know_every_field_and_every_chart():
    tested = {*LEVELS, "shapes", "legend", "limits", "transform", "breaks", "format", "midpoint"}
    tested.add("font_style")  # in test_languages.py, as is the locale
    assert {field.name for field in dataclasses.fields(mv.Scale)} == tested
    assert {field.name for field in dataclasses.fields(mv.Style)} == {*STYLE, "locale"}


def paints(picture):
    """The colours of marks, and those of rasters' solid cells."""
    found = {item.get(channel) for item in picture.marks() for channel in ("fill", "stroke")}
    for url in re.findall(r"base64,([^\"]+)", json.dumps(picture.spec)):
        pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(url))).convert("RGBA"))
        found |= {
            "#" + bytes(rgb).hex() for rgb in np.unique(pixels[pixels[..., 3] > 0], axis=0)[:, :3]
        }
    return found


def numbers(words):
    return [
        float(w.replace("−", "-").replace(",", "")) for w in words if re.fullmatch(r"−?[\d.,]+", w)
    ]


@pytest.mark.parametrize("name", GROUPED)
def test_levels_have_their_title_order_labels_and_colours(name):
    picture = Picture(draw(name, scales={"kind": mv.Scale(**LEVELS)}))
    picture.assert_legible()
    labels = picture.words("legend-label")
    shown = ["ash", "oak", LEVELS["labels"]["elm"]]
    assert [word for word in labels if word in shown][:3] == shown
    # A question's title stands beside its bar.
    assert LEVELS["title"] in picture.words("mark" if name == "likert" else "legend-title")
    assert "elm" not in picture.words()
    swatches = [item["fill"] for item in picture.marks("symbol", "legend-symbol")]
    assert swatches[:3] == [COLORS[level] for level in ("ash", "oak", "elm")]
    assert set(COLORS.values()) <= paints(picture)
    assert not {"#0072b2", "#e69f00", "#009e73"} & paints(picture)


@pytest.mark.parametrize("name", GROUPED)
def test_a_legend_can_be_hidden_and_a_wrong_level_gets_the_near_match(name):
    assert "oak" not in Picture(draw(name, scales={"kind": mv.Scale(legend=False)})).words(
        "legend-label"
    )
    if name not in ("link", "figure"):
        with pytest.raises(mv.DataError, match=r"'oka'.* Did you mean 'oak'"):
            draw(name, scales={"kind": mv.Scale(order=["oka"])})


@every_chart
def test_a_wrong_column_gets_the_near_match_unless_it_is_a_default(name):
    with pytest.raises(mv.DataError, match=r"'lenght'.* Did you mean 'length'"):
        draw(name, scales={"lenght": mv.Scale(title="L")})
    with mv.defaults(scales={"lenght": mv.Scale(title="L")}):
        assert draw(name).to_dict(validate=False) == plain(name).to_dict(validate=False)


@pytest.mark.parametrize("name", ON_AXES)
def test_an_axis_has_its_title_limits_breaks_format_and_direction(name):
    column = CHARTS[name][1]
    high = {
        "PC1": 1 if name == "correlation_circle" else 4,
        "loading": 0.6,
        "distance": 2,
        "height": 2,
        "count": 8,
    }.get(column, 20)
    breaks = [high / 5, 2 * high / 5, 4 * high / 5]
    scale = mv.Scale(
        title=TEXT, limits=(0, high), breaks=breaks, format="$.2f", transform="reverse"
    )
    picture = Picture(draw(name, scales={column: scale}))
    picture.assert_legible()
    assert TEXT in picture.words()
    ticks = {}
    for text in picture.texts:
        ticks.setdefault(text.text, text.center)
    first, middle, last = (ticks[f"${value:.2f}"] for value in breaks)
    # A pairs matrix shows the column along x and along y, and the first ticks are of one of them.
    step = np.abs(middle - first).argmax()
    assert (last - middle)[step] == pytest.approx(2 * (middle - first)[step], abs=1.5)
    assert np.sign((middle - first)[step]) == (1 if step else -1)


@pytest.mark.parametrize("transform", ["log", "neglog", "sqrt", "symlog"])
@pytest.mark.parametrize("name", ON_AXES)
def test_an_axis_is_transformed_unless_that_would_bend_a_map(name, transform):
    column = CHARTS[name][1]
    scales = {column: mv.Scale(transform=transform)}
    signed = column == "loading" or name == "likert"
    if column == "PC1" or (signed and transform != "symlog"):
        with pytest.raises(mv.DataError, match=r"distances true|negative values"):
            draw(name, scales=scales)
        return
    chart = draw(name, scales=scales, **({"position": "dodge"} if name == "bars" else {}))
    assert f'"type": "{transform.removeprefix("neg")}"' in chart.to_json(validate=False)
    if transform == "log":
        picture = Picture(chart)
        picture.assert_legible()
        assert len(numbers(picture.words("axis-label"))) > 2


@pytest.mark.parametrize("name", SHADED)
def test_numbers_have_their_colours_midpoint_limits_and_steps(name):
    column = CHARTS[name][2]
    middle = {"r": 0.5, "loading": 0.25}.get(column, 12)
    own = {"colors": ["#0000ff", "#ffffff", "#ff0000"], "midpoint": middle, "title": TEXT}
    ramp = Picture(draw(name, scales={column: mv.Scale(limits=(0, 2 * middle), **own)}))
    ramp.assert_legible()
    assert TEXT in ramp.words("legend-title")
    [gradient] = ramp.marks("rect", "legend-gradient")
    stops = {round(stop["offset"], 3): stop["color"] for stop in gradient["fill"]["stops"]}
    assert (stops[0], stops[1]) == ("rgb(0, 0, 255)", "rgb(255, 0, 0)")

    steps = mv.Scale(breaks=[middle / 2, middle], format=".3f", **own)
    stepped = Picture(draw(name, scales={column: steps}))
    assert f"{middle / 2:.3f} to {middle:.3f}" in stepped.words("legend-label")
    assert "#ff0000" in paints(stepped)


@every_chart
def test_a_whole_style_is_followed(name):
    chart = draw(name, style=mv.Style(**STYLE))
    picture = Picture(chart)
    picture.assert_legible()
    texts = [item for item in picture.items if item["marktype"] == "text"]
    assert all(item["font"].endswith(", serif") for item in texts)
    assert min(item["fontSize"] for item in texts) >= 12
    assert "#000080" in {item["fill"] for item in texts}
    assert picture.spec["background"] == "#fffff0"
    assert chart.description == plain(name).description or "labels fit" in chart.description
    assert not [word for word in picture.words("mark") if word.endswith(".")]
    assert not {"#0072b2", "#3b75af", "#440154", "#b2182b"} & paints(picture)
    if name in GROUPED and name not in ("heatmap", "likert"):
        assert set(STYLE["colors"]) <= paints(picture)
    if legends := [t.center[1] for t in picture.texts if t.role == "legend-label"]:
        assert min(legends) > max(t.center[1] for t in picture.texts if "legend" not in t.role)
    if name in ON_AXES:
        assert picture.marks("rule", "axis-grid")
        assert {i["strokeWidth"] for i in picture.marks("rule", "axis-tick")} == {2}


@cache
def plain(name):
    return draw(name)


@every_chart
def test_it_is_laid_out_again_at_a_new_width_even_after_copying_and_pickling(name):
    chart = plain(name)
    direct = draw(name, width=420) if name != "link" else chart.properties(width=420)
    copies = [chart, copy.deepcopy(chart), chart.copy(), pickle.loads(pickle.dumps(chart))]
    if name == "lazy":
        with pytest.raises(mv.DataError, match="could not be pickled"):
            copies.pop().properties(width=420)
    assert direct.to_dict(validate=False) != chart.to_dict(validate=False)
    for own in copies:
        assert own.properties(width=420).to_dict(validate=False) == direct.to_dict(validate=False)


@every_chart
def test_interactive_keeps_the_picture(name):
    before, after = Picture(plain(name)), Picture(plain(name).interactive())
    assert sorted(after.words()) == sorted(before.words())
    assert_allclose([t.center for t in after.texts], [t.center for t in before.texts], atol=1.1)
    assert len(after.marks()) == len(before.marks())
    assert_allclose(after.pixels.mean(), before.pixels.mean(), atol=1.5)
    assert '"bind": "scales"' in json.dumps(after.spec) or name in ("loadings as cells", "parallel")


@every_chart
def test_altairs_config_takes_effect_or_says_why_not(name):
    chart = plain(name)
    spec = chart.configure(font="serif").to_json(validate=False)
    assert "Arial" not in spec
    with pytest.warns(mv.DataWarning, match=r"mv.Style\(font_size"):
        chart.configure_text(fontSize=30).configure_axis(labelFontSize=30)
    assert isinstance(chart.add_params(alt.param(value=1)), type(chart))
