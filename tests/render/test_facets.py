import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests import browser, datasets
from tests.counts import titanic
from tests.engines import in_duckdb
from tests.pictures import Picture, positions
from tests.settings.charts import fit, table

XY = {"x": "bill_length_mm", "y": "body_mass_g"}


def panels(chart):
    return chart.to_dict(validate=False)["vconcat"][0]["concat"]


def domains(chart, channel):
    return [tuple(p["layer"][0]["encoding"][channel]["scale"]["domain"]) for p in panels(chart)]


class Counter(mv.Layer):
    def draw(self, panel, frame):
        yield mv.Mark(
            "text", x=np.mean(frame.x), y=np.max(panel.y.values), text=f"n={len(panel.x.values)}"
        )


def test_a_users_layer_sees_each_panels_rows_and_empty_panels_keep_their_place():
    data = datasets.penguins()
    chart = mv.plot(data, Counter(), facet=["species", "island"], **XY)
    sizes = data.groupby(["species", "island"], observed=True).size()
    assert sorted(w for w in Picture(chart).words() if w[:2] == "n=") == sorted(
        f"n={n}" for n in sizes
    )
    assert len(panels(chart)) == 9
    assert len(set(domains(chart, "x"))) == len(set(domains(chart, "y"))) == 1
    Picture(chart).assert_legible()


def test_statistics_are_each_panels_own_with_one_legend_and_each_title_once():
    data = datasets.penguins()
    picture = Picture(
        mv.plot(data, mv.Points(), mv.Correlation(by=False), color="species", facet="sex", **XY)
    )
    for _, own in data.groupby("sex", observed=True):
        assert f"r = {own[XY['x']].corr(own[XY['y']]):.2f}" in picture.words()
    assert [picture.words().count(word) for word in ("Adelie", "sex", *XY.values())] == [1] * 4
    assert len(picture.points) == len(data)


def test_free_axes_wrapping_and_a_panel_for_missing_values():
    data = datasets.penguins()
    data = data.assign(island=data["island"].mask(data["sex"] == "male"))
    chart = mv.plot(data, x=XY["y"], facet=mv.Facet("island", wrap=3, free="y"))
    picture = Picture(chart, tooltips=True)
    assert "(missing)" in picture.words()
    assert (len(set(domains(chart, "x"))), len(set(domains(chart, "y")))) == (1, 4)
    bars = [item["tooltip"] for item in picture.marks("rect") if "tooltip" in item]
    assert sum(int(bar["Rows"]) for bar in bars) == len(data)
    assert len({float(bar["To"]) - float(bar[f"{XY['y']} from"]) for bar in bars}) == 1


def test_too_many_panels_are_refused_with_the_way_out():
    with pytest.raises(mv.DataError, match=r"94 panels.*qcut"):
        mv.plot(
            datasets.penguins().head(0).reindex(range(94)).assign(a=range(94)), x="a", facet="a"
        )


@pytest.mark.parametrize("context", [True, False])
def test_a_map_has_one_frame_one_stretch_and_the_other_rows_behind(context):
    picture = Picture(mv.biplot(fit(), facet=mv.Facet("kind", context=context)))
    assert len(picture.points) == 36 * (3 if context else 1)
    tips = positions(picture.arrowheads).reshape(3, 3, 2)
    np.testing.assert_allclose(tips - tips[:, :1], [tips[0] - tips[0, 0]] * 3, atol=0.1)


def test_named_rows_are_labelled_in_their_own_panels():
    chart = mv.biplot(
        mv.pca(datasets.mtcars()), mv.Points(), mv.Labels(only=["Valiant", "Fiat 128"]), facet="cyl"
    )
    assert [Picture(chart).words().count(name) for name in ("Valiant", "Fiat 128")] == [1, 1]


def test_a_lazy_table_is_faceted_as_it_is_in_memory():
    data, layers = table(9000), (mv.Points(), mv.Centroids(), mv.Ellipses(by=False))
    lazy, eager = (
        Picture(
            mv.biplot(
                mv.pca(own),
                *layers,
                color="kind",
                facet="site",
                scales={"site": mv.Scale(order=["south"])},
            ),
            tooltips=True,
        )
        for own in (in_duckdb(data), data)
    )
    centroids = (
        {tuple(i["tooltip"].values()) for i in p.points if "Centroid" in i["tooltip"]}
        for p in (lazy, eager)
    )
    assert next(centroids) == next(centroids) != set()
    np.testing.assert_allclose(*(positions(p.marks("line")) for p in (lazy, eager)), atol=0.5)


@pytest.mark.parametrize("engine", [lambda table: table, in_duckdb])
@pytest.mark.parametrize("chart", [mv.bars, mv.mosaic, mv.alluvial])
def test_counts_are_split_and_none_is_lost(chart, engine):
    cells = titanic()[["Class", "Sex", "Age", "Survived", "count"]].astype(
        {"Class": str, "Sex": str, "Age": str, "Survived": str}
    )
    names = ("Class", "Survived") if chart is mv.bars else (["Class", "Survived"],)
    picture = Picture(
        chart(engine(cells), *names, weights="count", facet=["Age", "Sex"]), tooltips=True
    )
    picture.assert_legible()
    told = [
        item["tooltip"]
        for item in picture.marks("rect")
        if "tooltip" in item and item.get("opacity", 1) == 1
    ]
    assert sum(int(own["Count"].replace(",", "")) for own in told if "Class" in own) == 2201


def test_a_facet_is_not_also_a_default_variable():
    assert mv.mosaic(titanic(), facet="Sex").description.startswith(
        "Mosaic plot of Class, Age and Survived"
    )


@pytest.mark.slow
def test_altairs_facet_is_ours():
    options = {"x": "length", "y": "mass", "color": "kind"}
    chart = mv.plot(table(), **options)
    for given, facet in (
        ({"facet": "site:N"}, "site"),
        ({"row": "site", "column": "kind"}, ["site", "kind"]),
    ):
        assert chart.facet(**given).to_dict() == mv.plot(table(), facet=facet, **options).to_dict()
    with pytest.raises(mv.DataError, match="give them facet="):
        mv.heatmap(table()).facet("site")


def test_a_legend_click_acts_on_all_panels(show):
    page = show(mv.plot(table(), mv.Points(), x="length", y="mass", color="kind", facet="site"))
    page.locator(".role-legend-symbol path").first.click(force=True)
    page.wait_for_selector(".role-mark path[opacity='0.1']")
    faded = pd.Series(browser.attribute(page, ".role-mark.mark-symbol path", "opacity")) == "0.1"
    assert faded.sum() == 24
