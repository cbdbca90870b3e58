"""Altair's own methods and operators on our charts."""

import altair as alt
import numpy as np
import pytest

import mvgrammar as mv
from tests import datasets
from tests.pictures import Picture, positions
from tests.settings.charts import draw, fit, table

XY = {"x": "length", "y": "mass"}


@pytest.mark.parametrize("color", [None, "kind"])
def test_two_plots_add_up_to_one_of_both_layers(color):
    points, curve = (mv.plot(table(), own, color=color, **XY) for own in (mv.Points(), mv.Smooth()))
    both = Picture(mv.plot(table(), mv.Points(), mv.Smooth(), color=color, **XY))
    for chart in (points + curve, alt.layer(points, curve)):
        picture = Picture(chart.to_dict())
        np.testing.assert_allclose(positions(picture.points), positions(both.points), atol=0.1)
        assert picture.marks("line")
    assert Picture(points + curve).words() == both.words()


def test_plots_of_two_tables_and_two_maps_share_a_frame():
    far = table().head(5).assign(length=lambda own: own["length"] + 200)
    picture = Picture(
        mv.plot(table(), mv.Points(), **XY) + mv.plot(far, mv.Points(color="red"), **XY)
    )
    expected = np.vstack([table()[["length", "mass"]], far[["length", "mass"]]])
    np.testing.assert_allclose(picture.to_data(picture.points), expected, atol=0.6)
    maps = Picture(
        mv.biplot(fit(), mv.Points())
        + mv.biplot(fit(), mv.Ellipses(0.999), mv.Arrows(), color="kind")
    )
    assert maps.scale("x")[0] == pytest.approx(-maps.scale("y")[0], rel=0.01)
    with pytest.raises(mv.DataError, match="different x axes"):
        mv.plot(table(), **XY) + mv.plot(table(), x="site", y="mass")


def test_a_new_width_keeps_distances_true_and_what_the_user_added():
    own = alt.Chart(fit().scores.head(3)).mark_square().encode(x="PC1", y="PC2")
    brush = alt.selection_interval(name="mine")
    chart = (mv.biplot(fit(), mv.Points()) + own).add_params(brush).properties(title="Trees")
    wide = chart.properties(width=900, height=200)
    picture = Picture(wide.to_dict())
    assert picture.scale("x")[0] == pytest.approx(-picture.scale("y")[0], rel=0.01)
    assert (len(picture.points), "Trees" in picture.words()) == (39, True)
    assert "mine" in wide.to_json()
    assert isinstance(wide, alt.LayerChart)


def test_pairs_takes_selections_and_joins_keep_a_background():
    pick = alt.selection_point(name="mine", fields=["kind"])
    chart = draw("pairs").add_params(pick).properties(width=300)
    assert Picture(chart.to_dict()).points
    assert [param["name"] for param in chart.to_dict()["params"]] == ["mine"]
    dark = draw("plot", style=mv.Style(background="black"))
    assert ((chart | dark) & draw("bars")).to_dict(validate=False)["background"] == "#000000"
    with pytest.warns(mv.DataWarning, match="no background"):
        alt.hconcat(dark, dark).to_dict(validate=False)


def zoomed(page, selector, at):
    """The elements' boxes before and after a turn of the wheel."""
    boxes = "all => all.map(e => { const b = e.getBoundingClientRect(); return [b.x, b.y] })"
    before = page.eval_on_selector_all(selector, boxes)
    page.mouse.move(*at)
    page.mouse.wheel(0, -300)
    page.wait_for_timeout(300)
    return np.array(before), np.array(page.eval_on_selector_all(selector, boxes))


def test_the_wheel_zooms_a_map_alike_on_both_axes(show):
    before, after = zoomed(
        show(mv.biplot(fit(), mv.Points()).interactive()), ".role-mark.mark-symbol path", (250, 150)
    )
    across, down = np.ptp(after, axis=0) / np.ptp(before, axis=0)
    assert across == pytest.approx(down, rel=0.01)
    assert across > 1.2


def test_a_zoomed_heatmap_keeps_the_names_in_view_at_its_edge(show):
    page = show(mv.heatmap(datasets.mtcars(), scale=True).interactive())
    before, after = zoomed(page, ".role-mark.mark-text text[text-anchor=start]", (180, 300))
    assert 5 < len(after) < len(before) == 32
    assert np.ptp(after[:, 0]) < 1
    assert after[0, 0] == pytest.approx(before[0, 0], abs=1)


def test_pairs_zoom_each_variable_in_all_its_panels(show):
    page = show(mv.pairs(table(), ["length", "depth", "mass"], size=150).interactive())
    before, after = zoomed(page, ".role-mark.mark-symbol path", (100, 240))
    assert (np.abs(after - before).max(axis=1) > 1).mean() > 0.9
