"""Sizes on paper, and figures of several charts."""

import io
import re
import xml.etree.ElementTree as ET

import altair as alt
import pytest
from PIL import Image

import mvgrammar as mv
from mvgrammar.export import contents
from tests import datasets
from tests.counts import titanic
from tests.pictures import Picture
from tests.settings.charts import CHARTS, draw, fit, table

SEVEN = mv.Style(font_size="7pt")


def millimetres(picture, side="width"):
    return float(picture.svg.get(side)) / 96 * 25.4


@pytest.mark.parametrize("name", [name for name in CHARTS if name != "link"])
def test_every_chart_fits_a_column(name):
    picture = Picture(
        draw(
            name,
            width="85mm",
            style=SEVEN,
            title="A title that is too long to stand on one line of a narrow column of print",
        )
    )
    assert millimetres(picture) == pytest.approx(85, abs=0.3)
    picture.assert_legible()


@pytest.mark.parametrize("legend", ["right", "bottom", "top", "left", None])
def test_a_width_and_a_height_hold_with_legends_on_any_side(legend):
    style = mv.Style(font_size="7pt", legend=legend)
    chart = mv.plot(
        table(),
        mv.Points(size="mass"),
        x="length",
        y="depth",
        color="kind",
        width="4in",
        height="7cm",
        style=style,
    )
    picture = Picture(chart)
    assert [millimetres(picture, side) for side in ("width", "height")] == pytest.approx(
        [101.6, 70], abs=0.3
    )
    picture.assert_legible()


@pytest.mark.parametrize(
    "chart",
    [
        lambda **own: mv.biplot(mv.pca(datasets.iris()), color="species", **own),
        lambda **own: mv.mosaic(titanic(), ["Class", "Survived"], **own),
        lambda **own: mv.pairs(datasets.iris(), list(datasets.iris())[:4], color="species", **own),
        lambda **own: mv.heatmap(datasets.iris(), row_annotations="species", **own),
    ],
)
def test_the_data_have_most_of_a_column(chart):
    picture = Picture(chart(width="85mm", style=SEVEN))
    spec = picture.spec["vconcat"][0]["concat"] if "vconcat" in picture.spec else [picture.spec]
    area = sum(panel["width"] * panel["height"] for panel in spec)
    assert area > 0.5 * float(picture.svg.get("width")) * float(picture.svg.get("height"))


def test_files_have_their_true_size_text_and_resolution():
    chart = mv.biplot(fit(), color="kind", width="85mm", style=SEVEN)
    svg = ET.fromstring(contents(chart, ".svg"))
    assert svg.get("width") == "85.00mm"
    points_a_unit = 85 / 25.4 * 72 / float(svg.get("viewBox").split()[2])
    [label] = [text for text in svg.iter() if text.text == "oak"]
    assert float(label.get("font-size")[:-2]) * points_a_unit == pytest.approx(7, rel=0.01)

    pdf = contents(chart, ".pdf")
    assert float(re.search(rb"MediaBox \[0 0 ([\d.]+)", pdf)[1]) == pytest.approx(
        85 / 25.4 * 72, abs=0.1
    )
    assert b"/ToUnicode" in pdf
    for dpi, pixels in ((None, 1004), (600, 2008), (150, 502)):
        image = Image.open(io.BytesIO(contents(chart, ".png", dpi=dpi)))
        assert (image.width, round(image.info["dpi"][0])) == (pixels, dpi or 300)


def test_rasters_are_drawn_anew_for_the_resolution():
    import base64

    chart = draw("raster", width="85mm", style=SEVEN)
    urls = (
        re.search(rb"base64,([^\"]+)", contents(chart, ".svg", dpi=dpi))[1] for dpi in (96, 384)
    )
    coarse, fine = (Image.open(io.BytesIO(base64.b64decode(url))).width for url in urls)
    assert fine == pytest.approx(4 * coarse, abs=3)


def test_too_small_a_width_warns_and_says_what_to_drop():
    names = table().set_axis([f"A rather long name for row {k}" for k in range(36)])
    with pytest.warns(mv.DataWarning, match=r"40 mm is too small.*shorten the names.*legend"):
        chart = mv.heatmap(names, width="40mm")
    assert min(item["fontSize"] for item in Picture(chart).marks("text")) >= 8


def corners(picture):
    """Where each panel's axes meet."""
    domains = picture.marks("rule", "axis-domain")
    return [(round(rule["x"]), round(rule["y"])) for rule in domains if "x2" in rule]


@pytest.mark.parametrize("width", [None, "180mm", 600])
@pytest.mark.slow
def test_a_figure_aligns_frames_tags_them_and_has_each_legend_once(width):
    data = table().assign(big=lambda own: own["mass"] * 1e4)
    charts = [
        mv.plot(data, mv.Points(), x="length", y=y, color="kind", title=title)
        for y, title in (("mass", "First"), ("depth", None), ("big", None))
    ]
    plain = alt.Chart(data).mark_point().encode(x="length", y="depth", color="site")
    picture = Picture(mv.figure(*charts, plain, width=width, title="Trees", style=SEVEN))
    picture.assert_legible()
    a, b, c, d = corners(picture)[:4]
    assert a[0] == c[0]
    assert b[0] == pytest.approx(d[0], abs=1)
    assert a[1] == b[1]
    assert [word for word in picture.words() if len(word) == 1 and word.isalpha()] == list("abcd")
    assert [picture.words().count(word) for word in ("oak", "north", "Trees")] == [1, 1, 1]
    if width:
        assert float(picture.svg.get("width")) == pytest.approx(
            680 if width == "180mm" else width, abs=1
        )
    assert {item["fontSize"] for item in picture.marks("text", "axis-label")} == {9.333}


@pytest.mark.slow
def test_figures_nest_and_take_joined_and_linked_charts():
    scree, bars = mv.scree(fit()), mv.bars(table(), "site", "kind")
    inner = mv.figure(scree, bars)
    whole = mv.figure(
        draw("link"), inner, scree | bars, columns=1, width="180mm", tags="A", style=SEVEN
    )
    picture = Picture(whole.to_dict())
    picture.assert_legible()
    assert millimetres(picture) == pytest.approx(180, rel=0.01)
    assert sorted(word for word in picture.words() if len(word) == 1 and word.isalpha()) == list(
        "ABCDE"
    )
    with pytest.raises(mv.DataError, match="1 tag, and the figure 2 panels"):
        mv.figure(scree, bars, tags=["i"])


def fills_by_kind(chart):
    """Each colour that a legend shows for each kind of tree."""
    picture, found = Picture(chart), {}
    symbols = picture.marks("symbol", "legend-symbol")
    labels = [own for own in picture.marks("text", "legend-label") if own["text"].isalpha()]
    for symbol, label in zip(symbols, labels, strict=True):
        found.setdefault(label["text"], set()).add(symbol["fill"])
    return found


def test_a_level_has_one_colour_throughout_a_figure():
    no_ash, no_oak = (table().query(f"kind != '{kind}'") for kind in ("ash", "oak"))
    found = fills_by_kind(
        mv.figure(
            mv.plot(no_ash, x="length", y="mass", color="kind"),
            mv.plot(no_oak, x="length", y="mass", color="kind"),
            mv.heatmap(table(), row_annotations=["site", "kind"], scale=True),
        )
    )
    fills = [found[level] for level in ("oak", "elm", "ash", "north", "south")]
    assert [len(own) for own in fills] == [1] * 5
    assert len(set.union(*fills)) == 5


def test_a_charts_own_colours_stay_in_a_figure():
    own = mv.bars(table(), "site", "kind", palette={"oak": "#ff0000"})
    found = fills_by_kind(mv.figure(mv.bars(table(), "site", "kind"), own))
    assert "#ff0000" in found["oak"]
    assert len(found["oak"]) == 2


def test_names_take_two_lines_in_a_narrow_frame():
    titles = {name: mv.Scale(title=f"Carapace {name} (mm)") for name in ("length", "mass")}
    charts = mv.biplot(fit()), mv.scree(fit())
    picture = Picture(mv.figure(*charts, width="85mm", style=SEVEN, scales=titles))
    picture.assert_legible()
    assert "…" not in picture.prose
    assert "Cumulative: 100%" in picture.prose


def test_a_warning_comes_once_however_many_layouts_are_tried():
    scales = {"count": mv.Scale(transform="log")}
    with pytest.warns(mv.DataWarning, match="stacked bar.*position='dodge'") as caught:
        mv.bars(table(), "site", "kind", scales=scales, width="85mm")
    assert len(caught) == 1
