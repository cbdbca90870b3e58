"""Every chart's numbers, read back from its ticks and keys, are the table's in the user's units."""

import re

import altair as alt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from gallery.catalog import ROOT
from mvgrammar.scales.resolving import COMPUTED
from tests.pictures import Picture, positions
from tests.settings.charts import SIZES, draw, fit, table


def along(picture, items, channel, end=""):
    unit, zero = picture.scale(channel)
    return np.array([(item[channel + end] - zero) / unit for item in items])


def lengths(picture, channel):
    side = "width" if channel == "x" else "height"
    return np.array([bar[side] for bar in picture.marks("rect")]) / abs(picture.scale(channel)[0])


def tree(rows):
    return mv.hclust(rows, SIZES, scale=True)


# By name: the chart of a table, what a reader finds in it, and what the table says.
READINGS = {
    "points": (
        lambda t: mv.plot(t, mv.Points(), x="length", y="mass"),
        lambda p: p.to_data(p.points),
        lambda t: t[["length", "mass"]],
    ),
    "boxes": (
        lambda t: mv.plot(t, mv.Boxes(), x="kind", y="mass"),
        lambda p: along(p, [r for r in p.marks("rule") if r.get("strokeWidth") == 2], "y"),
        lambda t: t.groupby("kind", sort=False)["mass"].median(),
    ),
    "histogram": (lambda t: mv.plot(t, x="mass"), lambda p: lengths(p, "y").sum(), len),
    "means": (
        lambda t: mv.plot(t, mv.Bars(), x="kind", y="mass"),
        lambda p: lengths(p, "y"),
        lambda t: t.groupby("kind", sort=False)["mass"].mean(),
    ),
    "bars": (
        lambda t: mv.bars(t, "kind", weights="mass"),
        lambda p: lengths(p, "y"),
        lambda t: t.groupby("kind", sort=False)["mass"].sum(),
    ),
    "scree": (
        lambda t: mv.scree(mv.pca(t), values="variance"),
        lambda p: lengths(p, "y"),
        lambda t: np.linalg.eigvalsh(t[SIZES].corr())[::-1],
    ),
    "loadings": (
        lambda t: mv.loadings(mv.pca(t), components=1),
        lambda p: lengths(p, "x"),
        lambda t: np.abs(np.linalg.eigh(t[SIZES].corr())[1][:, -1]),
    ),
    "dendrogram": (
        lambda t: mv.dendrogram(tree(t)),
        lambda p: np.sort(along(p, [r for r in p.marks("rule") if r["y"] == r["y2"]], "y")),
        lambda t: np.sort(tree(t).linkage[:, 2]),
    ),
    "silhouette": (
        lambda t: mv.silhouette(tree(t), 3),
        lambda p: np.sort(lengths(p, "x")),
        lambda t: np.sort(tree(t).silhouette(3)["width"].abs()),
    ),
    "mosaic": (
        lambda t: mv.mosaic(t, ["kind", "site"], weights="mass"),
        lambda p: (
            (areas := np.array([r["width"] * r["height"] for r in p.marks("rect")])) / areas.sum()
        ),
        lambda t: (
            mv.crosstab(t, ["kind", "site"], weights="mass").query("count > 0")["count"]
            / t["mass"].sum()
        ),
    ),
}


@pytest.mark.parametrize("factor", [1, 1000])
@pytest.mark.parametrize("name", READINGS)
def test_marks_read_as_the_table(name, factor):
    chart, read, truth = READINGS[name]
    rows = table().assign(mass=table()["mass"] * factor)
    expected = np.asarray(truth(rows), dtype=float)
    assert_allclose(read(Picture(chart(rows))), expected, atol=np.abs(expected).max() / 200)


FREE_OF_UNITS = {
    **{name: READINGS[name][0] for name in ("scree", "loadings", "dendrogram", "silhouette")},
    "heatmap": lambda t: mv.heatmap(t, SIZES, scale=True, numbers=True),
    "correlations": lambda t: mv.correlation_heatmap(t, SIZES, numbers=True),
}


@pytest.mark.parametrize("name", FREE_OF_UNITS)
def test_other_units_change_nothing_where_the_method_has_none(name):
    a, b = (Picture(FREE_OF_UNITS[name](table().eval(f"mass = mass * {k}"))) for k in (1, 1000))
    assert a.words() == b.words()
    assert_allclose(positions(a.marks()), positions(b.marks()), atol=0.1)


@pytest.mark.parametrize("factor", [1, 1000])
def test_a_cells_colour_is_that_of_its_value_in_the_key(factor):
    cells = pd.DataFrame(np.arange(12.0).reshape(3, 4) * factor)
    picture = Picture(mv.heatmap(cells, cluster=None, scheme=["#000000", "#ffffff"]))
    [ramp] = picture.marks("rect", "legend-gradient")
    labels = picture.marks("text", "legend-label")
    shares = [1 - (label["y"] - ramp["y"]) / ramp["height"] for label in labels]
    key = np.polyfit(shares, [float(label["text"].replace(",", "")) for label in labels], 1)
    greys = [
        int(r["fill"][1:3], 16) / 255 for r in picture.marks("rect") if r.get("fillOpacity") != 0
    ]
    assert_allclose(np.polyval(key, greys), cells.to_numpy().ravel(), atol=0.1 * factor)


@pytest.mark.parametrize(
    "chart",
    [
        lambda **options: mv.bars(table(), "kind", "site", given="kind", **options),
        lambda **options: draw("likert", **options),
        lambda **options: draw("scree", **options),
    ],
)
def test_a_percent_format_does_not_multiply_percentages_again(chart):
    picture = Picture(chart(scales={"percent": mv.Scale(format=".1%")}))
    for role in ("axis-label", "mark"):
        shown = [float(w[:-1]) for w in picture.words(role) if re.fullmatch(r"[\d.]+%", w)]
        assert 30 < max(shown) <= 100
        assert all(f"{value:.1f}%" in picture.words(role) for value in shown)


def test_the_manual_lists_the_computed_names_and_each_works_in_a_figure():
    page = (ROOT / "docs/scales-and-style.md").read_text("utf-8")
    listed = page.partition("What a chart computes")[2].partition("\n## ")[0]
    assert set(re.findall(r'`"([a-z_2]+)"`', listed)) == set(COMPUTED)
    answers = mv.figure(draw("likert"), scales={"answer": mv.Scale(title="Tree")})
    assert "Tree" in Picture(answers).words("legend-title")
    shares = mv.scree(fit(), scales={"variance": mv.Scale(title="Explained")})
    assert "Explained" in Picture(shares).words("axis-title")


@pytest.mark.parametrize("name", ["plot", "facets", "figure", "link"])
@pytest.mark.parametrize("title", [alt.Title("One", subtitle="Two"), ["One", "Two"]])
def test_a_title_may_have_lines_or_a_subtitle(name, title):
    picture = Picture(draw(name, title=title))
    assert {"One", "Two"} <= set(picture.words())
    picture.assert_legible()


def test_a_subtitle_keeps_a_size_on_paper():
    chart = draw(
        "plot", title=alt.Title("One", subtitle=["Two", "Three"]), width="3in", height="3in"
    )
    assert Picture(chart).pixels.shape[:2] == (288, 288)


def test_altairs_points_outside_the_frame_are_reported():
    chart = mv.biplot(fit())
    layer = (
        alt.Chart(pd.DataFrame({"PC1": [0, 40], "PC2": [0, 0]}))
        .mark_point()
        .encode(x="PC1", y="PC2:Q")
    )
    with pytest.warns(mv.DataWarning, match="1 row outside the frame"):
        chart + layer
    assert Picture(chart + layer.properties(data=layer.data.head(1))).marks()


def test_a_plain_chart_in_a_figure_follows_its_colours_and_style_or_says_so():
    plain = alt.Chart(table()).mark_circle().encode(x="length", y="depth", color="kind")
    ours = mv.plot(table(), mv.Points(), x="length", y="mass", color="kind")
    scales = {"kind": mv.Scale(colors={"elm": "#ff00aa"})}
    picture = Picture(mv.figure(ours, plain, scales=scales, style=mv.Style(background="#111111")))
    fills = [point["fill"] for point in picture.points if point.get("opacity")]
    assert fills[:36] == fills[36:]
    assert fills[1] == "#ff00aa"
    texts = [item for item in picture.items if item["marktype"] == "text"]
    assert {item["fill"] for item in texts} <= {"#eee", "#bbb"}
    with pytest.warns(mv.DataWarning, match="'transform', which a plain Altair chart"):
        mv.figure(ours, plain, scales={"length": mv.Scale(transform="log")})


def test_a_mark_of_no_known_kind_is_refused():
    with pytest.raises(mv.DataError, match="'arrow' is not a kind of Mark"):
        mv.Mark("arrow", x=0, y=0)
