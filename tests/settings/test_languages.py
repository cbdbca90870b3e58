"""Locales, italics and the library's own words, on every chart."""

import re

import altair as alt
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.scales.resolving import COMPUTED
from tests.pictures import Picture
from tests.settings.charts import CHARTS, GROUPED, SIZES, fit, table

GERMAN = mv.Style(locale="de-DE")
MORE = {
    "silhouette": lambda **o: mv.silhouette(mv.hclust(table()), k=3, **o),
    "ca": lambda **o: mv.biplot(mv.ca(table()[SIZES].head(8)), **o),
    "triplot": lambda **o: mv.biplot(mv.regression(table(), SIZES[1:], ["length", "kind"]), **o),
    "mds": lambda **o: mv.biplot(mv.mds(table()), **o),
    "tested": lambda **o: mv.biplot(fit(), test=mv.permanova(table(), "kind"), **o),
    "shaded": lambda **o: mv.mosaic(table(), ["site", "kind"], shade=True, **o),
    "means": lambda **o: mv.plot(table(), mv.Bars(), mv.Intervals(), x="kind", y="mass", **o),
    "lumped": lambda **o: mv.bars(table(), "kind", max_levels=2, **o),
    "brackets": lambda **o: mv.plot(table(), mv.Boxes(), mv.Brackets(), x="kind", y="mass", **o),
}
EVERY = {name: chart for name, (chart, _, _) in CHARTS.items()} | MORE


@pytest.mark.parametrize("name", EVERY)
def test_in_german_no_number_has_a_point_and_no_word_is_ours(name):
    ours = [*COMPUTED, *(f"{axis}{k}" for axis in ("PC", "CA", "RDA", "MDS") for k in (1, 2, 3))]
    scales = {each: mv.Scale(title="Ж") for each in ours}
    scales |= {"r": mv.Scale(title="Ж", labels={"All": "Ж"})}
    scales |= {"p_value": mv.Scale(labels={"ns": "Ж"}), "kind": mv.Scale(labels={"(other)": "Ж"})}
    scales |= {"variable": mv.Scale(title="Ж", labels={"(other)": "Ж"})}
    scales |= {"symbol": mv.Scale(labels={"Responses": "Ж", "Predictors": "Я", "Mean": "Ю"})}
    with mv.defaults(scales=scales):
        bare = Picture(EVERY[name](style=mv.Style(locale="de-DE", notes=False)))
    mine = {*table().columns, *table().kind, *table().site, "deep", "True", "False"}
    assert set(re.findall(r"[A-Za-z]{2,}", bare.prose)) <= mine
    assert (
        re.findall(r"\S*\d\.\d{1,2}\b\S*|\b0\.\d+", Picture(EVERY[name](style=GERMAN)).prose) == []
    )


@pytest.mark.parametrize(
    ("locale", "tick", "share"),
    [
        ("de-DE", "20.000", "12,5%"),
        ("fr-FR", "20\xa0000", "12,5\u202f%"),
        ("en-IN", "20,000", "12.5%"),
    ],
)
def test_our_numbers_and_vegas_ticks_follow_the_locale(locale, tick, share):
    counts = pd.DataFrame({"g": ["a", "b"], "n": [5_000, 35_000]})
    options = {"weights": "n", "style": mv.Style(locale=locale)}
    assert tick in Picture(mv.bars(counts, "g", **options)).words("axis-label")
    shares = pd.DataFrame({"g": ["a", "b"], "share": [0.125, 0.5]})
    scales = {"share": mv.Scale(format=".1%", breaks=[0.125, 0.5])}
    chart = mv.plot(shares, mv.Points(), x="g", y="share", scales=scales, style=options["style"])
    assert share in Picture(chart).words("axis-label")


def test_dates_have_the_locales_months_and_order():
    days = pd.DataFrame({"day": pd.date_range("2024-03-01", periods=10), "y": range(10)})
    assert "4. Mrz" in Picture(mv.plot(days, x="day", y="y", style=GERMAN)).prose
    scales = {"day": mv.Scale(format="%A, %d. %B")}
    chart = mv.plot(days, x="day", y="y", style=GERMAN, scales=scales, width=900)
    assert "Montag, 04. März" in Picture(chart).words()


def test_a_picture_has_one_known_locale():
    german, plain = mv.scree(fit(), style=GERMAN), mv.scree(fit())
    with pytest.raises(mv.DataError, match="not one of d3's"):
        mv.Style(locale="German")
    with pytest.raises(mv.DataError, match="'de-DE', 'en-US'"):
        (german | plain).to_dict()
    with pytest.warns(UserWarning, match="have no locale"):
        alt.hconcat(german, german).to_dict()
    assert mv.figure(german, plain, style=GERMAN).to_dict()["config"]["locale"]["number"]


def slanted(chart):
    """The texts in italics, and the upright ones."""
    texts = {True: set(), False: set()}
    for item in Picture(chart).items:
        if item["marktype"] == "text" and item.get("text"):
            lines = item["text"] if isinstance(item["text"], list) else [str(item["text"])]
            texts[item.get("fontStyle") == "italic"].add(" ".join(lines))
    return texts[True], texts[False]


ITALIC = mv.Scale(font_style="italic")


@pytest.mark.parametrize("name", GROUPED)
def test_levels_are_in_italics_wherever_they_stand(name):
    italic, upright = slanted(EVERY[name](scales={"kind": ITALIC}))
    assert italic - {"kind"} == {"oak", "elm", "ash"}
    assert not italic & upright


@pytest.mark.parametrize(
    "name", ["pairs", "biplot", "parallel", "heatmap", "correlation_heatmap", "loadings", "plot"]
)
def test_variables_are_in_italics_unless_their_own_scale_says_not(name):
    scales = {"variable": ITALIC, "depth": mv.Scale(font_style="normal")}
    italic, upright = slanted(EVERY[name](scales=scales))
    assert "length" in italic
    assert italic <= {"length", "mass"}
    assert not italic & upright


@pytest.mark.parametrize(
    "draw",
    [
        lambda data, **o: mv.biplot(mv.pca(data), mv.Points(), mv.Labels(), **o),
        lambda data, **o: mv.dendrogram(mv.hclust(data), **o),
        lambda data, **o: mv.silhouette(mv.hclust(data), k=2, **o),
        mv.heatmap,
        mv.composition,
    ],
)
def test_rows_are_renamed_and_in_italics(draw):
    names = ["Poa annua", "Poa alpina", "Carex nigra", "Salix alba", "Acer"]
    data = table()[SIZES].head(5).set_axis(names)
    scales = {"row": mv.Scale(font_style="italic", labels={"Acer": "Acer rubrum"})}
    assert slanted(draw(data, scales=scales))[0] == {*names[:4], "Acer rubrum"}
