"""Figures on a page: layouts, exact sizes, words and files."""

import io

import altair as alt
import numpy as np
import pytest
from PIL import Image

import mvgrammar as mv
from mvgrammar.export import contents
from tests.pictures import Picture
from tests.settings.charts import CHARTS, draw, fit, table

SEVEN = mv.Style(font_size="7pt")


def dots(y="mass", data=None, **options):
    return mv.plot(table() if data is None else data, x="length", y=y, color="kind", **options)


def pixels(picture):
    return [float(picture.svg.get(side)) for side in ("width", "height")]


def frames(picture):
    """Each panel's left, right, top and bottom, going by the lines of its axes."""
    lines = picture.marks("rule", "axis-domain")
    across, up = ([line for line in lines if end in line] for end in ("x2", "y2"))
    return np.array(
        [[x["x"], x["x2"], *sorted((y["y"], y["y2"]))] for x, y in zip(across, up, strict=True)]
    )


def test_letters_place_the_charts_within_an_exact_size():
    chart = mv.figure(*[dots()] * 4, layout="aab;cdd", width="183mm", height="120mm", style=SEVEN)
    picture = Picture(chart)
    picture.assert_legible()
    assert pixels(picture) == pytest.approx(np.array([183, 120]) / 25.4 * 96, abs=1)
    a, b, c, d = frames(picture)
    assert [a[0], b[1]] == pytest.approx([c[0], d[1]], abs=5)
    assert [*a[2:], *c[2:]] == pytest.approx([*b[2:], *d[2:]], abs=2)
    assert c[1] < d[0] < a[1] < b[0]
    assert a[3] < c[2]


def test_widths_are_ratios_and_a_dot_is_an_empty_place():
    chart = mv.figure(*[dots()] * 3, layout="ab;.c", widths=[2, 1], width=910, tags=None)
    a, b, c = frames(Picture(chart))
    assert (b[0] - a[0]) / 900 == pytest.approx(2 / 3, abs=0.02)
    assert b[:2] == pytest.approx(c[:2], abs=1)


@pytest.mark.parametrize("height", [None, "100mm"])
def test_a_chart_beside_two_rows_is_as_high_as_both(height):
    chart = mv.figure(*[dots()] * 3, layout="ab;ac", width="180mm", height=height, style=SEVEN)
    a, b, c = frames(Picture(chart))
    assert a[2:] == pytest.approx([b[2], c[3]], abs=3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layout": "ab;c"}, "differ in length"),
        ({"layout": "aba"}, "the letter a is not one rectangle"),
        ({"layout": "abc"}, "3 letters, and there are 2 charts"),
        ({"layout": "a|b"}, "must be letters"),
        ({"layout": "ab", "columns": 2}, "Give one of them"),
        ({"widths": [1, 2, 3]}, "each of 2 columns"),
        ({"widths": [1, -1]}, "widths"),
    ],
)
def test_a_bad_layout_is_refused(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.figure(dots(), dots(), **options)


@pytest.mark.parametrize("height", [None, "170mm"])
def test_six_panels_fit_a_page_with_maps_true_and_matrices_square(height):
    names = "biplot", "scree", "plot", "bars", "histogram"
    matrix = draw("correlation_heatmap", cells=[mv.Tiles(), mv.Text()])
    chart = mv.figure(
        *map(draw, names), matrix, columns=3, width="183mm", height=height, style=SEVEN
    )
    picture = Picture(chart)
    picture.assert_legible()
    assert pixels(picture)[1] <= 170 / 25.4 * 96 + 1
    ones = np.array([text.center for text in picture.texts if text.text == "1.00"])
    across, down = ones[1] - ones[0]
    assert across == pytest.approx(down, abs=1)
    ticks = picture.marks("text", "axis-label")
    steps = []
    for channel, baseline in (("x", "top"), ("y", "middle")):
        first, second = [tick for tick in ticks if tick["baseline"] == baseline][:2]
        values = [float(tick["text"].replace("−", "-")) for tick in (first, second)]
        steps.append(abs((second[channel] - first[channel]) / (values[1] - values[0])))
    assert steps[0] == pytest.approx(steps[1], rel=0.01)


def test_a_legend_is_drawn_once_where_a_chart_has_only_some_of_its_levels():
    words = Picture(mv.figure(dots(data=table().query("kind != 'oak'")), dots())).words()
    assert [words.count(level) for level in ("oak", "elm", "ash")] == [1, 1, 1]


def test_three_maps_across_a_column_get_a_warning():
    with pytest.warns(mv.DataWarning, match="too small for this chart"):
        mv.figure(*[draw("biplot")] * 3, width="85mm", style=SEVEN)


@pytest.mark.parametrize("name", CHARTS)
def test_every_chart_takes_a_subtitle_and_a_caption(name):
    words = {"title": alt.Title("Trees", color="#8b0000"), "subtitle": "By kind", "caption": "Ours"}
    picture = Picture(draw(name, **words))
    picture.assert_legible()
    heights = {text.text: text.center[1] for text in picture.texts if "legend" not in text.role}
    assert sorted(heights, key=heights.get)[:2] == ["Trees", "By kind"]
    assert max(heights, key=heights.get) == "Ours"
    assert [each["fill"] for each in picture.marks("text", "title-text")] == ["#8b0000"]


def test_a_components_title_may_hold_its_share():
    scales = {"PC1": mv.Scale(title="Size, {share}")}
    share = fit().variance["proportion"].iloc[0]
    assert f"Size, {share:.1%}" in Picture(mv.biplot(fit(), scales=scales)).words("axis-title")
    with pytest.raises(mv.DataError, match="no component with a share"):
        dots(scales={"mass": scales["PC1"]})


def test_a_slide_has_its_pixels():
    chart = mv.figure(dots(), dots("depth"), width="1920px", height="1080px")
    assert Image.open(io.BytesIO(contents(chart, ".png"))).size == (1920, 1080)


def test_a_tiff_is_the_png_with_its_resolution():
    chart = dots(width="85mm", style=SEVEN)
    png, tiff = (Image.open(io.BytesIO(contents(chart, kind))) for kind in (".png", ".tif"))
    assert (tiff.format, round(tiff.info["dpi"][0])) == ("TIFF", 300)
    assert np.array_equal(np.asarray(tiff.convert("RGB")), np.asarray(png.convert("RGB")))


def test_dots_and_gaps_shrink_with_the_text():
    large, small = (
        Picture(dots(width=30 * size, height=20 * size, style=mv.Style(font_size=size)))
        for size in (16, 8)
    )
    assert large.points[0]["size"] == pytest.approx(4 * small.points[0]["size"], rel=0.05)
    assert pixels(large)[1] == pytest.approx(2 * pixels(small)[1], rel=0.1)


def numeric_axes(node):
    if isinstance(node, dict):
        if node.get("type") == "quantitative" and (node.get("axis") or {}).get("tickSize"):
            yield node
        node = [value for key, value in node.items() if key != "data"]
    for child in node if isinstance(node, list) else ():
        yield from numeric_axes(child)


@pytest.mark.parametrize("width", ["60mm", "85mm"])
@pytest.mark.parametrize(
    "name", ["plot", "histogram", "facets", "pairs", "bars", "dendrogram", "scree", "loadings"]
)
def test_every_axis_has_two_ticks_and_its_zero(name, width):
    axes = list(numeric_axes(draw(name, width=width, style=SEVEN).to_dict(validate=False)))
    assert axes
    for axis in axes:
        (low, high), values = axis["scale"]["domain"], axis["axis"]["values"]
        assert len(values) >= 2
        assert (0 in values) == (low <= 0 <= high)


def test_the_tick_of_zero_is_on_the_line_of_zero():
    picture = Picture(mv.biplot(fit(), mv.Points(), width="85mm", style=SEVEN))
    dashed = [rule for rule in picture.marks("rule") if rule.get("strokeDash")]
    ticks = picture.marks("rule", "axis-tick")
    for channel in "xy":
        [line] = [r[channel] for r in dashed if r.get(f"{channel}2", r[channel]) == r[channel]]
        assert min(abs(tick[channel] - line) for tick in ticks) < 0.1
