"""The picture that each method gets, and the biplot's other forms."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import mvgrammar as mv
from tests import browser, datasets
from tests.analysis.ordinations.results.test_ordination_contract import METHODS, fitted
from tests.cases.ordinations import author, regression
from tests.compare import numbers
from tests.pictures import Picture, positions

drawn = partial(Picture, tooltips=True)


def rows_of(picture):
    return [point for point in picture.points if "tooltip" in point]


def with_sliders(chart, *values):
    spec = chart.to_dict()
    for param, value in zip(spec["params"], values, strict=False):
        param["value"] = value
    return drawn(spec)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("components", [None, 1])
def test_every_method_draws_with_no_options(name, components):
    picture = drawn(mv.biplot(fitted(name), components=components))
    picture.assert_legible()
    assert len(rows_of(picture)) >= 32
    shares = ["%" in title for title in picture.words("axis-title")]
    assert set(shares) == {name not in ("mds", "tsne", "ordination")}
    assert (picture.words("axis-label") == []) == (name == "tsne")


def test_factor_matrices_are_drawn_as_given():
    picture = drawn(mv.biplot(mv.ordination([[20, 20], [-10, 10]], [[3, 1], [-1, 2]])))
    assert_allclose(picture.to_data(picture.arrowheads), [[3, 1], [-1, 2]], atol=0.02)


def test_two_predictors_are_the_axes_and_coefficients_the_arrows():
    fit = regression("pollution", "depth")
    picture = drawn(mv.biplot(fit, stretch=1))
    sites = datasets.published("bioenv")[["pollution", "depth"]]
    assert_allclose(
        picture.to_data(picture.points), (sites - sites.mean()) / sites.std(), atol=0.01
    )
    assert_allclose(picture.to_data(picture.arrowheads)[3], [-0.4457, 0.3472], atol=0.005)
    published = ["a (R² 53%) **/–", "b (R² 39%) **/–", "c (R² 22%) */–", "d (R² 44%) **/*"]
    assert set(published) <= set(picture.words())
    assert "Overall R² 36.3%" in picture.prose


@pytest.mark.slow
def test_more_predictors_are_arrows_or_chosen_axes():
    fit = regression("pollution", "depth", "temperature")
    picture = drawn(mv.biplot(fit, scaling="columns", stretch=1))
    sites = datasets.published("bioenv", index_col=0)[["pollution", "depth", "temperature"]]
    correlations = np.transpose([sites.corrwith(fit.scores[c]) for c in ("RDA1", "RDA2")])
    assert_allclose(picture.to_data(picture.arrowheads)[5:], correlations, atol=0.01)
    chosen = drawn(mv.biplot(fit, components=["temperature", "depth"]))
    assert chosen.words("axis-title") == ["temperature (standardized)", "depth (standardized)"]
    turning = drawn(mv.biplot(fit, components=list(sites)))
    assert len(turning.arrowheads) == 5
    with pytest.raises(mv.DataError, match="Did you mean 'depth'"):
        mv.biplot(fit, components=["pollution", "dept"])


@pytest.mark.slow
def test_two_classes_get_a_strip_each():
    fit = mv.lda(datasets.mtcars(), "am", ["mpg", "wt"])
    picture = drawn(mv.biplot(fit))
    picture.assert_legible()
    unit, zero = picture.scale("x")
    x, y = positions(picture.points).T
    assert_allclose((x - zero) / unit, fit.scores["LD1"], atol=0.02)
    assert y[fit.scores["am"] == 0].max() < y[fit.scores["am"] == 1].min()
    assert {"0", "1", "mpg", "wt"} <= set(picture.words("mark"))


def test_a_ca_of_two_columns_is_a_strip():
    picture = drawn(mv.biplot(mv.ca(datasets.published("author", index_col=0), ["a", "e"])))
    picture.assert_legible()
    assert {"a", "e", "east wind (buck)"} <= set(picture.words("mark"))


@pytest.mark.parametrize(
    ("turn", "tilt", "plane"), [(0, 0, [0, 1]), (90, 0, [2, 1]), (0, 90, [0, 2])]
)
def test_a_box_seen_square_on_is_a_plane_of_components(turn, tilt, plane):
    fit = mv.pca(datasets.mtcars())
    chart = mv.biplot(fit, mv.Points(), mv.Arrows(), components=(1, 2, 3), stretch=3)
    picture = with_sliders(chart, turn, tilt)
    rows = sorted(rows_of(picture), key=lambda point: point["tooltip"]["Name"])
    sides = numbers(fit.scores.sort_index(), fit), 3 * numbers(fit.loadings, fit)
    true = pdist(np.vstack(sides)[:, plane])
    apart = pdist(positions([*rows, *picture.arrowheads]))
    assert_allclose(apart, true * apart.max() / true.max(), atol=0.4)


def test_nearer_points_are_larger_and_tooltips_hold_all_three_components():
    fit = mv.pca(datasets.iris())
    points = rows_of(with_sliders(mv.biplot(fit, components=(1, 2, 3)), 0, 0))
    [third] = (title for title in points[0]["tooltip"] if title.startswith("PC3"))
    depth = [float(point["tooltip"][third].replace("−", "-")) for point in points]
    assert_allclose(sorted(depth), np.sort(fit.scores["PC3"]), atol=1e-3)
    assert np.corrcoef(depth, [point["size"] for point in points])[0, 1] > 0.999


def test_lines_and_planes_through_three_columns():
    sites = datasets.published("bioenv")[["pollution", "depth", "d"]]
    shares = mv.pca(sites, scale=False).variance["cumulative"]
    layers = mv.Plane("d", residuals=True), mv.Plane(), mv.PrincipalLine(), mv.Points()
    picture = drawn(mv.biplot(mv.ordination(sites), *layers, components=(1, 2, 3)))
    picture.assert_legible()
    assert "plane of d has R² 44.2%" in picture.prose
    assert f"line holds {shares[0]:.1%}" in picture.prose
    assert f"plane holds {shares[1]:.1%}" in picture.prose
    misses = [rule for rule in picture.marks("rule") if rule.get("strokeWidth") == 0.7]
    run = positions(misses) - positions(misses, "x2", "y2")
    residuals = sites["d"] - (6.13518 - 1.38766 * sites["pollution"] + 0.14822 * sites["depth"])
    assert_allclose(run[:, 0], 0, atol=0.01)
    assert np.corrcoef(run[:, 1], residuals)[0, 1] < -0.9999


@pytest.mark.parametrize(("slider", "scaling"), [(0, "rows"), (1, "contribution")])
@pytest.mark.slow
def test_each_end_of_the_slider_is_that_scaling(slider, scaling):
    fit = author()
    picture = with_sliders(mv.biplot(fit, scaling=["rows", "contribution"]), slider)
    picture.assert_legible()
    expected = np.vstack([numbers(side, fit)[:, :2] for side in fit.coordinates(scaling)])
    assert_allclose(picture.to_data(picture.points), expected, atol=np.ptp(expected) / 500)
    names = {text.text: text.center for text in picture.texts}
    assert np.linalg.norm(names["z"] - positions(picture.points)[-1]) < 20


@pytest.mark.slow
def test_the_slider_passes_through_the_middle():
    chart = mv.biplot(mv.pca(datasets.iris()), scaling=["rows", "columns"])
    start, middle, end = (positions(with_sliders(chart, t).marks("symbol")) for t in (0, 0.5, 1))
    assert_allclose(middle, (start + end) / 2, atol=3)
    assert np.abs(start - end).max() > 30


@pytest.mark.parametrize("options", [{"components": (1, 2, 3)}, {"scaling": ["rows", "columns"]}])
def test_dragging_a_slider_moves_points_and_labels(show, options):
    page = show(mv.biplot(mv.pca(datasets.mtcars()), **options))
    marks = [".mark-symbol.role-mark path", ".mark-text.role-mark text"]
    before = [browser.attribute(page, selector, "transform") for selector in marks]
    page.locator("input[type=range]").first.fill("1")
    page.wait_for_function(
        "([s, was]) => document.querySelector(s).getAttribute('transform') != was",
        arg=[marks[0], before[0][0]],
    )
    after = [browser.attribute(page, selector, "transform") for selector in marks]
    assert all(len(set(new) - set(old)) > 30 for new, old in zip(after, before, strict=True))


def test_shepard_draws_each_pair_and_the_diagonal():
    fit = mv.mds(datasets.mtcars())
    picture = drawn(mv.shepard(fit))
    assert_allclose(
        picture.to_data(picture.points), fit.shepard[["distance", "map_distance"]], atol=0.02
    )
    assert_allclose(*picture.to_data(picture.marks("line")).T, atol=0.02)
    assert f"stress {fit.stress:.3g}" in picture.prose


@pytest.mark.parametrize(
    ("layers", "options", "message"),
    [
        ((mv.Ellipses(),), {"components": (1, 2, 3)}, "can't be turned"),
        ((mv.Plane(),), {}, "needs a biplot of three axes"),
        ((mv.Plane("PC9"),), {"components": (1, 2, 3)}, "not one of the axes"),
        ((mv.CalibratedAxes(),), {"components": 1}, "draws two numbers"),
        ((), {"components": (1, 2, 3, 4)}, "at most three"),
        ((), {"scaling": ["rows", "columns", 0.5]}, "two scalings"),
    ],
)
def test_refusals(layers, options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.biplot(mv.pca(datasets.iris()), *layers, **options)


def test_supplementary_rows_are_hollow():
    texts = datasets.published("author", index_col=0)
    picture = drawn(mv.biplot(mv.ca(texts, supplementary_rows=texts.index[3]), mv.Points()))
    assert [point["fillOpacity"] for point in picture.points] == [1] * 3 + [0] + [1] * 8
    assert any(text.startswith("Supplementary") for text in picture.words("legend-label"))
