"""Lists of columns, free levels, compositions, choices, lines of loadings and highest values."""

import base64
import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import mvgrammar as mv
from tests import datasets
from tests.pictures import Picture
from tests.settings.charts import SIZES, fit, table

PINK = "#ff00aa"


def test_each_column_of_a_list_has_a_panel_under_its_own_scale():
    scales = {"mass": mv.Scale(transform="log", title="Mass (kg)")}
    chart = mv.plot(table(), mv.Points(), x="kind", y=["length", "mass"], scales=scales)
    picture = Picture(chart + mv.Rule(y={"mass": 10}, color=PINK))
    heights = np.reshape([point["y"] for point in picture.points], (2, -1))
    assert np.corrcoef(heights[0], table()["length"])[0, 1] < -0.9999
    assert np.corrcoef(heights[1], np.log(table()["mass"]))[0, 1] < -0.9999
    assert {"length", "Mass (kg)"} <= set(picture.words("axis-title"))
    [rule] = picture.marks("rule")
    assert rule["x"] > max(point["x"] for point in picture.points[:36])
    picture.assert_legible()


@pytest.mark.parametrize("width", [None, "85mm"])
def test_a_list_of_colours_draws_one_map_again_and_again_with_a_key_above_each(width):
    picture = Picture(mv.biplot(fit(), mv.Points(), color=["mass", "kind"], width=width))
    a, b = np.reshape([[p["x"], p["y"]] for p in picture.points if p["opacity"]], (2, -1, 2))
    assert np.ptp(a - b, axis=0).max() < 0.1
    titles = {text.text: text.center for text in picture.texts if text.role == "legend-title"}
    assert titles["mass"][0] < a[:, 0].max() < titles["kind"][0]
    assert max(center[1] for center in titles.values()) < a[:, 1].min()
    assert width is None or picture.pixels.shape[1] == 321
    picture.assert_legible()


def test_a_list_with_facets_has_a_row_of_them_for_each_column():
    picture = Picture(mv.plot(table(), mv.Points(), x="length", y=SIZES[1:], facet="site"))
    assert len(picture.points) == 72
    assert picture.words().count("north") == 2
    picture.assert_legible()


def nested():
    models = ["a1", "a2", "a3", "b1"]
    return pd.DataFrame({"maker": [m[0] for m in models], "model": models, "v": [1.0, 2, 3, 4]})


@pytest.mark.parametrize(
    "chart",
    [
        lambda facet: mv.plot(nested(), mv.Bars(), x="model", y="v", facet=facet),
        lambda facet: mv.bars(nested(), "model", weights="v", facet=facet),
    ],
)
def test_a_free_axis_lists_only_a_panels_own_levels_at_one_width(chart):
    picture = Picture(chart(mv.Facet("maker", free="x")) + mv.Rule(x="b1", color=PINK))
    names = [text for text in picture.texts if text.text in set(nested()["model"])]
    bars = picture.marks("rect")[:3] + [r for r in picture.marks("rect") if r["height"] > 60][-1:]
    assert [name.text for name in names] == ["a1", "a2", "a3", "b1"]
    assert_allclose([n.center[0] for n in names], [b["x"] + b["width"] / 2 for b in bars], atol=1)
    assert_allclose([bar["width"] for bar in bars], bars[0]["width"], atol=0.5)
    assert "0" not in picture.words("mark")
    [place] = {rule["x"] for rule in picture.marks("rule")}
    assert place == pytest.approx(names[-1].center[0], abs=1)


def test_shares_are_each_rows_and_the_minor_columns_are_lumped():
    counts = datasets.sea_bed()[list("abcde")]
    found = mv.shares(counts, top=2).pivot(columns="variable", values="share").loc[counts.index]
    expected = counts.div(counts.sum(axis=1), axis=0)
    leading = expected.mean().nlargest(2).index
    assert found.columns.tolist() == [*leading, "(other)"]
    assert_allclose(found[leading], expected[leading])
    assert_allclose(found.sum(axis=1), 1)


def test_negative_amounts_are_refused_and_rows_of_zeros_reported():
    with pytest.raises(mv.DataError, match="'b' has negative values"):
        mv.composition(pd.DataFrame({"a": [1, 2], "b": [1, -1]}))
    with pytest.warns(mv.DataWarning, match="1 row of all zeros, with no shares: 'y'"):
        chart = mv.composition(pd.DataFrame({"a": [1, 0], "b": [1, 0]}, ["x", "y"]))
    assert "Blank: 1 row of zeros." in Picture(chart).prose


def test_a_composition_draws_its_table_in_the_order_asked():
    sites = datasets.sea_bed()
    picture = Picture(mv.composition(sites, list("abcde"), top=3, order="depth"), tooltips=True)
    bars = [item for item in picture.marks("rect") if "Share" in item.get("tooltip", {})]
    expected = mv.shares(sites.sort_values("depth", kind="stable"), list("abcde"), top=3)
    expected = expected.query("share > 0")
    unit = abs(picture.scale("y")[0])
    assert_allclose([bar["height"] / unit / 100 for bar in bars], expected["share"], atol=0.001)
    assert [bar["tooltip"]["site"] for bar in bars] == expected.index.tolist()


def test_thousands_of_rows_are_one_seamless_image_with_blocks_as_wide_as_their_rows():
    sites = np.repeat(["A", "B"], [1500, 500])
    amounts = pd.DataFrame({"u": np.where(sites == "A", 3, 1), "v": 1, "site": sites})
    chart = mv.composition(amounts, facet="site", width=404)
    [image] = Picture(chart).marks("image")
    pixels = np.asarray(
        Image.open(io.BytesIO(base64.b64decode(image["url"].split(",")[1]))).convert("RGBA")
    )
    assert np.flatnonzero(pixels[0, :, 3] == 0).tolist() == pytest.approx(
        [300, 301, 302, 303], abs=1
    )
    first = (pixels == pixels[0, 0]).all(axis=2).mean(axis=0)
    assert_allclose([first[:299], first[:299]], 0.75, atol=0.005)
    assert_allclose(first[305:], 0.5, atol=0.005)
    assert len(chart.to_json(validate=False, indent=None)) < 300_000


def test_yes_and_no_columns_are_shares_of_those_who_answered():
    answers = pd.DataFrame(
        {"tv": ["Yes", "no", None, "No"], "web": [1, 1, 1, 0], "radio": ["x", None, "x", None]}
    )
    picture = Picture(mv.bars(answers, ["tv", "web", "radio"]))
    unit = abs(picture.scale("y")[0])
    assert_allclose(
        [bar["height"] / unit for bar in picture.marks("rect")], [75, 50, 100 / 3], atol=0.1
    )
    assert picture.words("axis-label")[:3] == ["web", "radio", "tv"]
    assert_allclose(mv.summarize(answers, ["web", "radio", "tv"])["mean"], [0.75, 0.5, 1 / 3])
    with pytest.raises(mv.DataError, match="'kind' has 'oak'"):
        mv.bars(table(), ["kind"])


def test_loadings_run_along_the_numbers_that_name_their_columns():
    wavelengths = np.geomspace(900, 1700, 450).round(1)
    spectra = pd.DataFrame(
        np.random.default_rng(0).normal(size=(6, 450)), columns=wavelengths.astype(str)
    )
    spectral = mv.pca(spectra)
    picture = Picture(mv.loadings(spectral, kind="line", components=2))
    x, y = picture.to_data(picture.marks("line")).T
    assert_allclose(x, wavelengths, atol=0.3)
    assert_allclose(y, spectral.loadings["PC2"], atol=0.001)


def test_a_rare_marker_shows_in_the_highest_values_and_not_in_the_means():
    cells = pd.DataFrame(np.random.default_rng(0).random((60_000, 2)), columns=["x", "y"])
    cells["marker"] = 10.0 * (np.arange(60_000) < 20) + cells.x / 100
    lit = []
    for summary in ("mean", "max"):
        chart = mv.plot(
            cells,
            mv.Points(summary=summary),
            x="x",
            y="y",
            color="marker",
            width=200,
            height=150,
            palette=["#000080", "#ff0000"],
            style=mv.Style(legend=None),
        )
        red, _, blue = np.moveaxis(Picture(chart).pixels.astype(int), 2, 0)
        lit.append(np.count_nonzero(red - blue > 120))
    assert lit[0] == 0
    assert lit[1] >= 20
