"""The sizes, pixels and fonts of files."""

import io
import json
import re
import shutil
import subprocess

import altair as alt
import numpy as np
import pandas as pd
import pytest
from PIL import Image

import mvgrammar as mv
from mvgrammar.export import contents, spec_of
from tests import datasets

TABLE = pd.DataFrame({"a": [1, 2, 3], "b": [3, 1, 2]})


def plot(**options):
    return mv.plot(TABLE, mv.Points(), x="a", y="b", **options)


def opened(png):
    return Image.open(io.BytesIO(png))


def millimetres(content):
    """A file's width on paper."""
    if content.startswith(b"%PDF"):
        return float(re.search(rb"MediaBox \[0 0 ([\d.]+)", content)[1]) / 72 * 25.4
    if content.startswith(b"<svg"):
        width, unit = re.search(rb'width="([\d.]+)(mm)?"', content).groups()
        return float(width) * (1 if unit else 25.4 / 96)
    return opened(content).width / opened(content).info["dpi"][0] * 25.4


@pytest.mark.parametrize(
    ("sides", "options", "pixels"),
    [
        (("85mm", "60mm"), {}, (1004, 709)),
        (("89mm", "51mm"), {"dpi": 600}, (2102, 1205)),
        (("13.333in", "7.5in"), {"dpi": 144}, (1920, 1080)),
        (("338.67mm", "190.5mm"), {"scale": 1.5}, (1920, 1080)),
        ((101, 103), {"scale": 1.3}, None),
    ],
)
def test_a_png_is_exact_and_opaque_to_its_edges(sides, options, pixels):
    image = opened(contents(plot(width=sides[0], height=sides[1]), ".png", **options))
    assert pixels in (None, image.size)
    rgba = np.asarray(image.convert("RGBA"))
    assert (rgba[[0, -1]] == 255).all()
    assert (rgba[:, [0, -1]] == 255).all()


def test_a_transparent_background_stays_so():
    chart = plot(width="85mm", style=mv.Style(background="transparent"))
    assert opened(contents(chart, ".png")).getpixel((0, 0))[3] == 0


def test_all_formats_have_one_size_on_paper():
    widths = [
        millimetres(contents(plot(), extension, dpi=dpi))
        for extension in (".svg", ".pdf", ".png")
        for dpi in (None, 300)
    ]
    assert np.ptp(widths) < 0.1


def test_a_theme_that_changes_the_size_on_paper_is_named():
    with alt.theme.enable("dark"):
        assert millimetres(contents(plot(width="85mm"), ".svg")) == 85
    with alt.theme.enable("googlecharts"), pytest.warns(mv.DataWarning, match="takes 87"):
        contents(plot(width="85mm"), ".svg")


@pytest.mark.parametrize(
    ("name", "options"),
    [("a.pdf", {}), ("a.svg", {}), ("a.png", {"ppi": 300}), ("a.png", {"scale_factor": 3})],
)
def test_altairs_save_keeps_the_size_on_paper(name, options, tmp_path):
    plot(width="85mm").save(tmp_path / name, **options)
    assert millimetres((tmp_path / name).read_bytes()) == pytest.approx(85, abs=0.1)


@pytest.mark.parametrize("options", [{}, {"scale_factor": 2}, {"ppi": 144}])
def test_altairs_save_keeps_the_meaning_of_its_arguments(options):
    ours, theirs = io.BytesIO(), io.BytesIO()
    plot().save(ours, "png", **options)
    alt.TopLevelMixin.save(plot(), theirs, "png", **options)
    assert opened(ours.getvalue()).size == opened(theirs.getvalue()).size


def test_altairs_save_writes_text_to_a_text_file():
    plot().save(spec := io.StringIO(), format="json", json_kwds={"indent": 1})
    assert spec.getvalue().startswith('{\n "')
    chart = mv.plot(TABLE / 10, mv.Points(), x="a", y="b")
    chart.save(svg := io.StringIO(), format="svg", embed_options={"format_locale": "de-DE"})
    assert ">0,2" in svg.getvalue()


@pytest.mark.parametrize("rows", [30, 5], ids=["a raster", "rectangles"])
def test_a_printed_heatmaps_cells_are_all_as_wide(rows):
    stripes = np.tile([0.0, 1.0], (rows, 100))
    colors = {"value": mv.Scale(colors=["#f00", "#00f"], legend=False)}
    chart = mv.heatmap(stripes, cluster=None, width="85mm", scales=colors)
    rgb = np.asarray(opened(contents(chart, ".png", dpi=600)).convert("RGB"), int)
    colour = np.sign((rgb[..., 0] - rgb[..., 2]) / 200).astype(int) * (rgb[..., 1] < 30)
    line = colour[np.abs(colour).sum(axis=1).argmax()]
    widths = np.diff(np.flatnonzero(np.diff(line)))
    assert len(widths) == 200
    assert np.ptp(widths[1:-1]) <= 1  # the outer edges are smoothed


def test_groups_are_printed_as_one_image_in_the_colours_of_the_screen():
    random, groups = np.random.default_rng(0), np.arange(30_000) % 3
    table = pd.DataFrame(
        random.normal(size=(30_000, 2)) + 1.5 * groups[:, None], columns=["a", "b"]
    )
    chart = mv.plot(
        table.assign(g=np.array(list("xyz"))[groups]), mv.Points(), x="a", y="b", color="g"
    )
    assert [contents(chart, ".svg", dpi=dpi).count(b"<image") for dpi in (96, 384)] == [3, 1]
    screen, paper = (
        np.asarray(opened(contents(chart, ".png", dpi=dpi)).convert("RGB").reduce(dpi // 8), int)
        for dpi in (96, 384)
    )
    assert np.abs(screen - paper).max() < 16


def test_too_many_pixels_are_refused_before_they_are_drawn():
    with pytest.raises(mv.DataError, match=r"limit is 200,000,000\. Pass scale=6\.\d or less"):
        contents(plot(width=2000, height=2000), ".png", scale=20)
    shaded = mv.plot(TABLE, mv.Points(raster=True), x="a", y="b", width="800mm", height="800mm")
    for extension in (".svg", ".pdf", ".png"):
        with pytest.raises(mv.DataError, match=r"Pass dpi=44\d or less"):
            contents(shaded, extension, dpi=2400)
    lines_only = contents(plot(width="800mm", height="800mm"), ".svg", dpi=2400)
    assert millimetres(lines_only) == 800


@pytest.mark.parametrize("title", ["CO₂ (ppm)", "x ∈ S", "Tiếng Việt", "abc שלום", "cafe\u0301 ★"])
def test_what_the_font_lacks_is_borrowed_from_a_sans_serif(title):
    fonts = re.findall(rb"/BaseFont ?/\w+\+([\w-]+)", contents(plot(title=title), ".pdf"))
    assert fonts
    assert not [font for font in fonts if b"Serif" in font or b"Mono" in font]


@pytest.mark.parametrize(
    ("text", "language", "font", "extension"),
    [("雨量 (mm)", "zh-cn", "Noto Sans CJK", ".png"), ("น้ำฝน", "th", "Noto Sans Thai", ".pdf")],
)
def test_text_that_no_font_can_draw_is_named(text, language, font, extension):
    if not shutil.which("fc-list") or subprocess.check_output(["fc-list", f":lang={language}"]):
        pytest.skip("this machine may have a font for it")
    with pytest.warns(mv.DataWarning, match=f"{re.escape(text)}.*Install '{font}'"):
        contents(plot(title=text), extension)


def test_a_still_has_nothing_that_only_a_pointer_brings_out():
    shaded = mv.heatmap(np.random.default_rng(0).normal(size=(30, 200)))
    for chart, piece in ((shaded, '"cells"'), (mv.pairs(TABLE), '"condition"')):
        assert piece in json.dumps(spec_of(chart))
        assert piece not in json.dumps(spec_of(chart, still=True))


def test_no_expression_reads_a_name_that_streamlit_changes():
    fit = mv.pca(datasets.iris())
    point = alt.selection_point()
    for chart in (mv.biplot(fit, components=(1, 2, 3)), mv.pairs(TABLE).add_params(point)):
        # It renames them only where they are a whole string.
        others = re.sub(r'"(view|param)_[0-9a-f]+(_[0-9]+)?"', "", chart.to_json(validate=False))
        assert not re.search(r"\b(view|param)_[0-9a-f]", others)
