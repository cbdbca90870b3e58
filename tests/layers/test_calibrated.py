"""Values read off the rendered picture, as a reader with a set square would."""

import re
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets
from tests.cases.ordinations import author, regression
from tests.pictures import Picture, positions

drawn = partial(Picture, tooltips=True)

ALPHAS = ["rows", "columns", "balanced", 0.3]


def number(text):
    return float(text.replace("−", "-").replace(",", ""))


def ruler(picture, name):
    """The middles and the values of the rules whose tooltip has just this name."""
    rules = [rule for rule in picture.marks("rule") if list(rule.get("tooltip", ())) == [name]]
    middles = (positions(rules) + positions(rules, "x2", "y2")) / 2
    return middles, np.array([number(rule["tooltip"][name]) for rule in rules])


def read_off(fit, name, **options):
    picture = drawn(mv.biplot(fit, mv.Points(), mv.CalibratedAxes(name), **options))
    picture.assert_legible()
    at, values = ruler(picture, name)
    printed = {number(word) for word in picture.words("mark") if re.fullmatch(r"[−\d.,]+", word)}
    assert len(printed & set(values)) >= 2
    axis = at[-1] - at[0]
    along = (positions(picture.points) - at[0]) @ axis / (axis @ axis)
    return values[0] + along * (values[-1] - values[0])


def assert_reads(readings, expected):
    assert_allclose(readings, expected, atol=0.01 * np.ptp(expected))


@pytest.mark.parametrize("scaling", ALPHAS)
def test_pca(scaling):
    fit = mv.pca(datasets.mtcars(), weights="carb", column_weights={"hp": 3})
    assert_reads(read_off(fit, "hp", scaling=scaling), fit.reconstruct(2)["hp"])


@pytest.mark.parametrize("scaling", [*ALPHAS, "gabriel", "contribution"])
def test_ca_reads_row_profiles(scaling):
    fit = author()
    profiles = fit.reconstruct(2)["w"] / fit.reconstruct().sum(axis=1)
    assert_reads(read_off(fit, "w", scaling=scaling), profiles)


@pytest.mark.parametrize(
    ("fit", "name"),
    [
        (lambda cars: mv.svd(cars), "hp"),
        (lambda cars: mv.lda(cars, "gear", ["hp", "wt", "mpg"]), "hp"),
        (lambda cars: mv.mds(cars).add_variables("hp"), "hp"),
        (lambda cars: mv.tsne(cars, perplexity=5).add_variables("hp"), "hp"),
        (lambda _: regression("depth", "pollution").flip(1), "d"),
        (lambda _: regression("depth", "pollution", "temperature"), "d"),
    ],
)
def test_other_methods(fit, name):
    fit = fit(datasets.mtcars())
    assert_reads(read_off(fit, name), fit.reconstruct(2)[name])


def test_one_unit_is_the_inverse_of_the_columns_length():
    fit = mv.ordination([[2, 2], [1, 2], [-1, 1], [1, -1], [2, -2]], [[3, 1], [2, -1]])
    picture = drawn(mv.biplot(fit, mv.CalibratedAxes("V1")))
    at, values = ruler(picture, "V1")
    length = np.linalg.norm(at[-1] - at[0]) / picture.scale("x")[0] / (values[-1] - values[0])
    assert length == pytest.approx(1 / np.sqrt(10), rel=0.005)


def test_projections_meet_the_axis_at_right_angles():
    fit = mv.pca(datasets.mtcars())
    picture = drawn(mv.biplot(fit, mv.CalibratedAxes("hp"), mv.Projections(["Valiant"])))
    (drop,) = [rule for rule in picture.marks("rule") if "Row" in rule.get("tooltip", ())]
    at, values = ruler(picture, "hp")
    start, foot, axis = positions([drop])[0], positions([drop], "x2", "y2")[0], at[-1] - at[0]
    fitted = fit.reconstruct(2).loc["Valiant", "hp"]
    assert (foot - start) @ axis / np.linalg.norm(axis) == pytest.approx(0, abs=0.2)
    assert_allclose(foot, at[0] + axis * (fitted - values[0]) / np.ptp(values), atol=0.2)
    assert f"{fitted:.3g}" in picture.words("mark")


def test_contours_join_equal_fitted_values():
    fit = mv.pca(datasets.mtcars())
    picture = drawn(mv.biplot(fit, mv.Contours("hp"), mv.Points(), scaling="columns"))
    points = np.column_stack([positions(picture.points), np.ones(32)])
    plane = np.linalg.lstsq(points, fit.reconstruct(2)["hp"])[0]
    lines = [rule for rule in picture.marks("rule") if "tooltip" in rule]
    assert len(lines) > 4
    for ends in (positions(lines), positions(lines, "x2", "y2")):
        assert_allclose(ends @ plane[:2] + plane[2], ruler(picture, "hp")[1], atol=0.5)


def test_a_symmetric_map_is_refused():
    with pytest.raises(mv.DataError, match="true biplot"):
        mv.biplot(author(), mv.CalibratedAxes())
