"""What scales mean: statistics on transformed values, colours by level, and limits."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
import vl_convert

import mvgrammar as mv
from mvgrammar.data.formats import formatted
from tests import datasets
from tests.engines import in_duckdb
from tests.pictures import Picture, positions
from tests.settings.charts import table

LOG = mv.Scale(transform="log")


def swatches(chart):
    picture = Picture(chart)
    fills = [item["fill"] for item in picture.marks("symbol", "legend-symbol")]
    return dict(zip(picture.words("legend-label"), fills, strict=False))


def test_statistics_on_a_log_scale_are_those_of_the_logged_values():
    data = table(200)
    logged = data.assign(length=np.log10(data["length"]), mass=np.log10(data["mass"]))
    layers = mv.Points(), mv.Smooth("linear"), mv.Correlation(digits=4)
    scaled = Picture(
        mv.plot(data, *layers, x="length", y="mass", scales={"length": LOG, "mass": LOG})
    )
    by_hand = Picture(mv.plot(logged, *layers, x="length", y="mass"))
    assert f"r = {logged['length'].corr(logged['mass']):.4f}" in scaled.words()
    for kind in ("line", "symbol"):
        ours, theirs = (positions(own.marks(kind)) for own in (scaled, by_hand))
        np.testing.assert_allclose(ours - ours[0], theirs - theirs[0], atol=0.2)
    assert {"10", "20", "50"} <= set(scaled.words("axis-label"))

    charts = mv.plot(data, x="mass", scales={"mass": LOG}), mv.plot(logged, x="mass")
    ours, theirs = ([i["tooltip"] for i in Picture(c, tooltips=True).marks("rect")] for c in charts)
    assert [bar["Rows"] for bar in ours] == [bar["Rows"] for bar in theirs]
    assert float(ours[0]["To"]) == pytest.approx(10 ** float(theirs[0]["To"]), rel=1e-5)


def test_values_that_cannot_be_logged_are_counted():
    data = pd.DataFrame({"x": [0, -1, 1, 10, 100, np.nan], "y": range(6)})
    with pytest.warns(mv.DataWarning, match="2 values of 'x'") as caught:
        picture = Picture(mv.plot(data, x="x", y="y", scales={"x": LOG}))
    assert (len(caught), len(picture.points)) == (1, 3)
    with pytest.raises(mv.DataError, match="symlog"):
        mv.plot(data.head(2), x="x", y="y", scales={"x": LOG})


@pytest.mark.slow
def test_limits_hide_rows_but_statistics_use_them_all():
    data, layers = table(200), (mv.Points(), mv.Correlation(digits=4), mv.Labels("kind", top=200))
    chart = mv.plot(
        data, *layers, x="length", y="mass", scales={"mass": mv.Scale(limits=(None, 20))}
    )
    picture, beyond = Picture(chart), int((data["mass"] > 20).sum())
    assert len(picture.points) == 200 - beyond
    assert f"Rows out of view: mass ({beyond})" in picture.prose
    assert f"r = {data['length'].corr(data['mass']):.4f}" in picture.words()
    picture.assert_legible()


def test_a_map_under_limits_keeps_its_distances_true():
    scales = {"PC1": mv.Scale(limits=(-1, 2)), "PC2": mv.Scale(transform="reverse")}
    picture = Picture(mv.biplot(mv.pca(datasets.iris()), mv.Points(), scales=scales))
    assert picture.scale("x")[0] == pytest.approx(picture.scale("y")[0], rel=0.01)


def test_dates_take_limits_breaks_and_a_format():
    scale = mv.Scale(limits=("1972", "1980-06-01"), breaks=["1973", "1979"], format="'%y")
    picture = Picture(mv.plot(datasets.cars(), x="Year", y="Acceleration", scales={"Year": scale}))
    assert picture.words("axis-label")[:2] == ["'73", "'79"]


def test_default_colours_depend_on_the_levels_and_not_on_the_rows():
    data = table()
    usual = swatches(mv.plot(data, x="length", y="mass", color="kind"))
    assert swatches(mv.plot(data.iloc[::-1], x="length", y="mass", color="kind")) == usual
    assert swatches(mv.bars(mv.crosstab(data.iloc[::-1]), "site", "kind")) == usual
    some = swatches(mv.plot(data, x="length", color="kind", palette={"oak": usual["ash"]}))
    assert some["oak"] == usual["ash"]
    assert len(set(some.values())) == 3


def test_ordered_levels_get_a_ramp_and_two_columns_never_share_a_palette():
    data = table().assign(size=lambda own: pd.qcut(own["mass"], 4, labels=list("SMLX")))
    shades = swatches(mv.plot(data, x="length", color="size"))
    lightness = [sum(bytes.fromhex(shades[level][1:])) for level in "SMLX"]
    assert lightness == sorted(lightness)
    layers = mv.Points(), mv.Ellipses(color="site")
    both = swatches(mv.plot(data, *layers, x="length", y="mass", color="kind"))
    assert len(set(both.values())) == 5


def test_kind_and_shapes():
    data = table().assign(code=np.arange(36) % 3, many=np.arange(36) % 12)
    own = {"x": "length", "y": "mass"}
    ramp = mv.plot(data, color="code", scales={"code": mv.Scale(kind="quantitative")}, **own)
    assert not swatches(ramp)
    assert (
        len(swatches(mv.plot(data, color="many", scales={"many": mv.Scale(kind="nominal")}, **own)))
        == 12
    )
    scales = {"kind": mv.Scale(shapes={"oak": "cross"})}
    points = Picture(mv.plot(data, mv.Points(shape="kind"), scales=scales, **own)).points
    assert [point["shape"] == "cross" for point in points] == (data["kind"] == "oak").tolist()


def test_a_title_holds_in_arrows_loadings_heatmaps_and_tooltips():
    data = table()
    scales = {
        "mass": mv.Scale(title="Mass (kg)", format=".1f"),
        "kind": mv.Scale(labels={"oak": "Quercus"}),
    }
    fit = mv.pca(data)
    for chart in (mv.biplot, mv.loadings, mv.correlation_circle):
        assert "Mass (kg)" in Picture(chart(fit, scales=scales)).words()
    for chart in (mv.heatmap, mv.correlation_heatmap):
        assert "Mass (kg)" in Picture(chart(data, scales=scales)).words()
    told = Picture(mv.biplot(fit, scales=scales), tooltips=True).points[0]["tooltip"]
    assert (told["kind"], told["Mass (kg)"]) == ("Quercus", f"{data['mass'][0]:.1f}")


@pytest.mark.slow
def test_a_lazy_table_takes_codes_as_levels_and_a_log_colour():
    data = table(5100).assign(code=np.arange(5100) % 3)
    fit = mv.pca(in_duckdb(data), ["length", "depth", "mass"])
    assert list(swatches(mv.biplot(fit, color="code"))) == ["0", "1", "2"]
    lazy, eager = (
        Picture(mv.biplot(own, color="mass", scales={"mass": LOG}))
        for own in (fit, mv.pca(data, ["length", "depth", "mass"]))
    )
    assert lazy.words("legend-label")[:3] == eager.words("legend-label")[:3]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (lambda: {"palette": "viridsi"}, "Did you mean 'viridis'"),
        (lambda: {"palette": ["nvy", "red", "blue"]}, "Did you mean 'navy'"),
        (lambda: {"palette": ["red", "blue"]}, "2 colours can't tell 3 levels apart"),
        (lambda: {"palette": {"oka": "red"}}, "Did you mean 'oak'"),
        (lambda: {"palette": "dark2", "scales": {"kind": mv.Scale(colors="set1")}}, "both give"),
        (lambda: {"scales": {"kind": LOG}}, "has levels, not numbers"),
        (lambda: {"scales": {"mass": mv.Scale(limits=(5, 1))}}, "must rise"),
        (lambda: {"scales": {"mass": mv.Scale(limits=(0, 5), transform="log")}}, "can't place"),
        (lambda: {"scales": {"mass": mv.Scale(format="{:.1f}")}}, "not a format"),
        (lambda: {"scales": {"mass": "log"}}, "must be an mv.Scale"),
        (lambda: {"style": mv.Style(font_size="7 points")}, "'7pt'"),
        (lambda: {"style": mv.Style(legend="botom")}, "Did you mean 'bottom'"),
    ],
)
def test_mistakes_are_named(options, message):
    with pytest.raises(mv.DataError, match=re.escape(message)):
        mv.plot(table(), x="length", y="mass", color="kind", **options())


def test_formats_agree_with_d3():
    values = [0, 0.00012, -0.256, 1, 12.3456, -1234.4, 1.5e6]
    patterns = [
        ",.0f",
        ".1%",
        "$,.2f",
        "~s",
        ".2s",
        "+.1f",
        "(.2f",
        ".3~e",
        ",d",
        ".3r",
        ",.10~r",
        ".3g",
    ]
    rows = [{"value": value, "pattern": pattern} for value in values for pattern in patterns]
    spec = {
        "data": {"values": rows},
        "transform": [{"calculate": "format(datum.value, datum.pattern)", "as": "text"}],
        "mark": "text",
        "encoding": {"text": {"field": "text"}},
    }
    theirs = re.findall(r">([^<>]+)</text>", vl_convert.vegalite_to_svg(spec))
    assert [formatted(**row) for row in rows] == theirs


@pytest.mark.parametrize("name", ["length", "mass"])
def test_rows_out_of_view_take_no_room(name):
    def size(**options):
        chart = mv.plot(table(), mv.Points(), x="length", y="mass", **options)
        return np.array(Picture(chart).pixels.shape[:2])

    assert (size(scales={name: mv.Scale(limits=(10, 12))}) < size() + 45).all()


def test_a_number_leaves_a_bar_that_a_scale_makes_too_short():
    def numbers(**options):
        picture = Picture(mv.bars(table(), "site", "kind", **options))
        picture.assert_legible()
        return len(picture.words("mark"))

    assert numbers() > numbers(scales={"count": mv.Scale(limits=(0, 1000))}) == 2


@pytest.mark.parametrize(
    "draw", [lambda **o: mv.heatmap(table(), **o), lambda **o: mv.biplot(mv.pca(table()), **o)]
)
def test_a_transform_warns_where_its_column_is_only_named(draw):
    with pytest.warns(mv.DataWarning, match="'mass' has transform='log'.*only names"):
        draw(scales={"mass": LOG})
    with mv.defaults(scales={"mass": LOG}):
        draw()


@pytest.mark.parametrize(
    ("named", "slip"),
    [("Oak", "oak"), ("larchh", "larch"), ("beech", None), ("plot 2", None), ("long plot B", None)],
)
def test_a_default_warns_of_a_misspelt_level_but_not_of_another(named, slip):
    rows = pd.DataFrame({"kind": ["oak", "larch", "plot 1", "long plot A"]})
    with (
        mv.defaults(scales={"kind": mv.Scale(labels={named: "Tree"})}),
        warnings.catch_warnings(record=True, action="always") as caught,
    ):
        mv.bars(rows, "kind")
    assert [str(own.message).split("mean ")[1] for own in caught] == [f"{slip!r}?"] * bool(slip)


@pytest.mark.parametrize("top", [20, 210, 3000])
def test_the_numbers_of_a_log_ramp_stand_apart(top):
    rows = table().assign(depth=np.geomspace(1, 2 * top, 36))
    scales = {"depth": mv.Scale(transform="log", limits=(1, top))}
    picture = Picture(
        mv.plot(rows, mv.Points(), x="length", y="mass", color="depth", scales=scales)
    )
    picture.assert_legible()
    assert len(picture.words("legend-label")) >= 3
