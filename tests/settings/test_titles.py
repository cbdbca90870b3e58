"""The titles that a table gives its columns, on every chart."""

import json

import pandas as pd
import pytest

import mvgrammar as mv
from tests.pictures import Picture
from tests.settings import charts

TITLES = {"length": "Long", "depth": "Deep {share}", "mass": "Heavy", "kind": "Tree", "site": "Lot"}
STEM = "How satisfied are you with each of these?"


def titled(table, titles=TITLES):
    table = table.copy()
    table.attrs["titles"] = titles
    return table


def words(chart):
    return " ".join(" ".join(Picture(chart).words()).split())


@pytest.fixture
def draw_titled(monkeypatch):
    """Draws one of the contracts' charts from tables that have titles."""

    def draw(name, titles):
        with monkeypatch.context() as patch:
            for rows in (36, 5100):
                patch.setitem(charts.table(rows).attrs, "titles", titles)
            patch.setitem(charts.table().attrs, "titles", titles)
            charts.fit.cache_clear()
            try:
                return charts.draw(name)
            finally:
                charts.fit.cache_clear()

    return draw


# A table in an engine has no attrs.
@pytest.mark.parametrize("name", [name for name in charts.CHARTS if name != "lazy"])
def test_a_chart_is_the_same_as_with_these_titles_in_scales(name, draw_titled):
    titles = TITLES | {"depth": "Deep"}
    scales = {column: mv.Scale(title=title) for column, title in titles.items()}
    with mv.defaults(scales=scales):
        expected = charts.draw(name).to_dict(validate=False)
    assert draw_titled(name, titles).to_dict(validate=False) == expected


def test_titles_survive_selecting_and_a_scale_wins():
    table = titled(charts.table())
    some = table[table["mass"] > 8][["mass", "depth", "kind"]]
    scales = {"mass": mv.Scale(title="Mass (g)")}
    shown = words(mv.plot(some, x="mass", y="depth", color="kind", scales=scales))
    assert all(text in shown for text in ("Mass (g)", "Deep {share}", "Tree"))
    assert "Heavy" not in shown


def test_tidy_tables_keep_names_and_pass_titles_on():
    fit = mv.pca(titled(charts.table()))
    assert set(fit.loadings["variable"]) == set(charts.SIZES)
    assert "Tree" in words(mv.plot(fit.scores, x="PC1", y="PC2", color="kind"))


def test_an_axis_of_means_says_so():
    assert "Mean Heavy" in words(mv.plot(titled(charts.table()), mv.Bars(), x="kind", y="mass"))


def test_a_title_does_not_reach_what_a_chart_computes_under_that_name():
    table = titled(charts.table().assign(count=1.5), {"count": "Children at home"})
    assert "Children" not in json.dumps(mv.plot(table, x="mass").to_dict())


def test_equal_titles_are_told_apart():
    table = titled(charts.table(), {"length": "Size", "depth": "Size"})
    shown = words(mv.plot(table, x="length", y="depth"))
    assert "Size (length)" in shown
    assert "Size (depth)" in shown


@pytest.mark.parametrize("joint", [" - ", " ", ": "])
def test_a_shared_stem_is_told_once(joint):
    items = {"length": "Price", "depth": "Staff: manners", "mass": "Range"}
    table = titled(charts.table(), {name: STEM + joint + item for name, item in items.items()})
    for chart in (mv.correlation_heatmap(table), mv.biplot(mv.pca(table))):
        assert set(items.values()) <= set(Picture(chart).words())
        assert words(chart).count(STEM) == 1


def test_two_grids_of_the_same_items_keep_their_stems():
    stems = ["How much do you care for", "How happy are you about"]
    titles = {f"{s[4]}{item}": f"{s}: {item}" for s in stems for item in ("tea", "jam")}
    table = titled(pd.DataFrame({name: [1, 2, 3, 3] for name in titles}), titles)
    shown = words(mv.likert(table, list(titles)))
    assert all(title in shown for title in titles.values())


def test_an_answer_in_an_mca_follows_its_title():
    fit = mv.mca(titled(charts.table()), ["kind", "site"])
    assert "Tree: oak" in words(mv.loadings(fit))


def test_titles_must_be_a_dict():
    with pytest.raises(mv.DataError, match="must be a dict by column"):
        mv.plot(titled(charts.table(), ["Long"]), x="length")


QUESTIONS = {
    "length": "Thinking about the past twelve months, how long would you say that it has grown?",
    "depth": "How deep was it when you last measured it, to the nearest whole unit?",
    "mass": "What did it weigh, before any of the leaves and the earth were taken off?",
    "kind": "Which of the following best describes the tree that you are thinking of?",
    "site": "On which of the lots that are shown on this card does the tree stand?",
}
ASKED = {
    "bars": (["kind"], lambda t, **o: mv.bars(t, "kind", "site", given="kind", **o)),
    "mosaic": (["kind", "site"], lambda t, **o: mv.mosaic(t, ["kind", "site"], **o)),
    "alluvial": (["kind", "site"], lambda t, **o: mv.alluvial(t, ["kind", "site"], **o)),
    "plot": (["mass", "depth"], lambda t, **o: mv.plot(t, x="mass", y="depth", **o)),
    "pairs": (["mass", "depth"], lambda t, **o: mv.pairs(t, ["mass", "depth", "kind"], **o)),
    "heatmap": (["mass"], lambda t, **o: mv.heatmap(t.head(6), row_annotations="kind", **o)),
    "biplot": (["mass", "length"], lambda t, **o: mv.biplot(mv.pca(t), **o)),
}


@pytest.mark.parametrize("name", ASKED)
def test_long_questions_are_whole_in_one_column_of_a_page(name):
    columns, draw = ASKED[name]
    picture = Picture(draw(titled(charts.table(), QUESTIONS), width="85mm"))
    picture.assert_legible()
    shown = " ".join(" ".join(picture.words()).split())
    assert "…" not in shown
    assert all(QUESTIONS[column] in shown for column in columns)


def test_predictors_have_their_titles_on_a_map():
    fit = mv.regression(titled(charts.table()), ["depth"], ["length", "mass"])
    assert "Heavy (standardized)" in words(mv.biplot(fit, components=["length", "mass"]))
