"""A layer's own rows, and looks from columns."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests.pictures import Picture, positions
from tests.settings.charts import SIZES, fit, table

PINK = "#ff00aa"


def named():
    return table().set_axis([f"t{k}" for k in range(36)]).assign(heavy=lambda t: t["mass"] > 20)


def split(chart):
    """The points that are not pink, and those that are."""
    points = Picture(chart).points
    return [[p for p in points if (p["fill"] == PINK) == is_pink] for is_pink in (False, True)]


@pytest.mark.parametrize("x", ["length", "kind"])
@pytest.mark.parametrize(
    "form",
    [
        lambda flags: flags,
        lambda flags: flags.iloc[::-1],
        lambda flags: flags.astype("boolean").mask(~flags),
        lambda flags: flags.to_numpy(),
        lambda flags: pl.Series(flags.to_numpy()),
        lambda flags: flags.index[flags].tolist(),
        lambda flags: flags.name,
    ],
)
def test_only_draws_the_chosen_rows_just_over_their_points(form, x):
    chart = mv.plot(named(), mv.Points(), x=x, y="mass", color="site")
    every, chosen = split(chart + mv.Points(only=form(named()["heavy"]), color=PINK))
    assert_allclose(positions(chosen), positions(every)[named()["heavy"]], atol=0.1)


def test_flags_of_the_whole_table_follow_a_fit_that_left_rows_out():
    gapped = named().assign(depth=named()["depth"].mask(np.arange(36) < 3))
    with pytest.warns(mv.DataWarning):
        partial = mv.pca(gapped, SIZES)
    layers = mv.Points(), mv.Points(only=gapped["heavy"].to_numpy(), color=PINK)
    every, chosen = split(mv.biplot(partial, *layers))
    assert_allclose(positions(chosen), positions(every)[gapped["heavy"][3:]], atol=0.1)


def test_each_facet_has_its_own_chosen_rows_and_a_table_without_its_column_is_in_all():
    chart = mv.plot(named(), mv.Points(), x="length", y="mass", facet="site")
    assert len(split(chart + mv.Points(only=["t0", "t1", "t2"], color=PINK))[1]) == 3
    assert len(split(chart + mv.Points(data=named().head(3), color=PINK))[1]) == 3
    assert len(split(chart + mv.Points(data=named().head(3)[SIZES], color=PINK))[1]) == 6


@pytest.mark.parametrize("scaling", ["rows", "columns"])
def test_a_map_projects_the_analysed_columns_and_takes_components_as_they_are(scaling):
    chart = mv.biplot(fit(), mv.Points(), scaling=scaling)
    every, projected = split(chart + mv.Points(data=table()[SIZES[::-1]].head(4), color=PINK))
    assert_allclose(positions(projected), positions(every)[:4], atol=0.1)
    picture = Picture(chart + mv.Points(data=pd.DataFrame({"PC1": [9], "PC2": [-7]}), color=PINK))
    assert_allclose(picture.to_data(picture.points[-1:]), [[9, -7]], atol=0.05)


def test_other_rows_have_the_charts_colours_in_whatever_order_their_levels_come():
    chart = mv.plot(table(), mv.Points(), x="length", y="mass", color="kind")
    picture = Picture(chart + mv.Points(data=table().iloc[[2, 1]]))
    fills = [point["fill"] for point in picture.points]
    assert fills[-2:] == [fills[2], fills[1]]
    assert picture.words("legend-title") == ["kind"]


@pytest.mark.parametrize(
    ("layer", "message"),
    [
        (mv.Points(only=["t1", "t100"]), "Did you mean 't10'"),
        (mv.Points(only=np.ones(5, bool)), "5 flags, and the table 36 rows"),
        (mv.Points(only=pd.Series({"t1": True, "x9": True})), "'x9', which is not a row"),
        (mv.Points(only="mass"), "not of True and False"),
        (mv.Points(data=pd.DataFrame({"kind": ["oak"], "mas": [1]})), "Did you mean 'mas'"),
        (mv.Points(data=pd.DataFrame({"kind": ["oaks"], "mass": [1]})), "Did you mean 'oak'"),
        (mv.Lines(dash="sit"), "Did you mean 'site'"),
        (mv.Lines(dash="dashd"), "Did you mean 'dashed'"),
        (mv.Lines(line_width="depth"), "has numbers"),
    ],
)
def test_rows_and_columns_that_are_not_there_are_named(layer, message):
    with pytest.raises(mv.DataError, match=message):
        mv.plot(named(), mv.Points(), layer, x="kind", y="mass")


class Ranges(mv.StyledLayer):
    def draw(self, panel, frame):
        for group in panel.groups():
            y = np.median(group.y)
            yield mv.Mark("rule", x=min(group.x), x2=max(group.x), y=y, y2=y, color=group.color)


@pytest.mark.parametrize(
    ("layer", "marktype"), [(Ranges, "rule"), (mv.Hulls, "line"), (mv.Lines, "line")]
)
@pytest.mark.parametrize(
    ("look", "drawn"),
    [("dash", "strokeDash"), ("line_width", "strokeWidth"), ("opacity", "opacity")],
)
def test_a_column_sets_a_look_with_a_key_and_splits_the_groups(layer, marktype, look, drawn):
    rows = table().assign(half=np.where(np.arange(36) < 18, "early", "late"))
    picture = Picture(mv.plot(rows, layer(**{look: "half"}), x="length", y="mass", color="kind"))
    assert len({(item["stroke"], str(item[drawn])) for item in picture.marks(marktype)}) == 6
    assert set(picture.words("legend-label")) == {"oak", "elm", "ash", "early", "late"}
    shown = {str(item.get(drawn)) for item in picture.marks("symbol", "legend-symbol")}
    assert {str(item[drawn]) for item in picture.marks(marktype)} <= shown


@pytest.mark.parametrize("linked", [False, True])
def test_the_opacity_of_points_grows_with_its_column(linked):
    chart = mv.plot(table(), mv.Points(opacity="depth"), x="length", y="mass", color="kind")
    opacities = [point["opacity"] for point in Picture(mv.link(chart) if linked else chart).points]
    assert np.corrcoef(opacities, table()["depth"])[0, 1] > 0.999


def test_a_users_layer_takes_constants_and_chosen_rows():
    layer = Ranges(color=PINK, dash="dotted", line_width=3, only=table()["kind"] == "elm")
    picture = Picture(mv.plot(table(), layer, x="length", y="mass"))
    [rule] = picture.marks("rule")
    assert (rule["stroke"], rule["strokeWidth"], rule["strokeDash"]) == (PINK, 3, [1.5, 2.5])
    median = table().query("kind == 'elm'")["mass"].median()
    assert picture.to_data([rule])[0, 1] == pytest.approx(median, abs=0.05)
