import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.spatial import ConvexHull

import mvgrammar as mv
from tests import datasets
from tests.pictures import Picture

PLANE = ["PC1", "PC2"]


@pytest.mark.parametrize(
    ("of", "radius2"),
    [
        ("rows", 2 * stats.f.ppf(0.9, 2, 149)),
        ("mean", 2 * 149 / 148 / 150 * stats.f.ppf(0.9, 2, 148)),
    ],
)
def test_an_ellipse_is_a_contour_of_mahalanobis_distance(of, radius2):
    fit = mv.pca(datasets.iris())
    picture = Picture(mv.biplot(fit, mv.Ellipses(0.9, of=of), width=2000))
    outline = picture.to_data(picture.marks("line"))
    assert_allclose(
        (outline**2 / fit.variance["variance"][:2].to_numpy()).sum(1), radius2, rtol=0.03
    )


def test_a_tilted_ellipse_follows_its_group():
    fit = mv.pca(datasets.iris())
    picture = Picture(mv.biplot(fit, mv.Ellipses(), color="species"))
    group = fit.scores[PLANE].iloc[100:]
    outline = picture.to_data(picture.marks("line")[-72:]) - group.mean().to_numpy()
    distances = np.einsum("ij,jk,ik->i", outline, np.linalg.inv(group.cov()), outline)
    assert_allclose(distances, 2 * stats.f.ppf(0.95, 2, 49), rtol=0.03)


def test_a_hull_is_drawn_in_order_around_the_rows():
    fit = mv.pca(datasets.iris())
    picture = Picture(mv.biplot(fit, mv.Hulls()))
    x, y = picture.to_data(picture.marks("line")).T
    area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    assert area == pytest.approx(ConvexHull(fit.scores[PLANE]).volume, rel=0.01)


def test_centroids_are_weighted_means():
    table = datasets.iris().assign(w=np.arange(150) % 7)
    fit = mv.pca(table, weights="w")
    picture = Picture(mv.biplot(fit, mv.Centroids(), color="species"))
    means = [np.average(g[PLANE], 0, g["w"]) for _, g in fit.scores.groupby("species")]
    assert_allclose(picture.to_data(picture.points), means, atol=0.01)
    assert picture.words("mark")[:3] == ["setosa", "versicolor", "virginica"]


def test_groups_too_small_to_outline_are_named():
    table = datasets.iris().assign(kind=["one", "two", "two"] + ["many"] * 147)
    prose = Picture(mv.biplot(mv.pca(table), mv.Ellipses(), mv.Hulls(), color="kind")).prose
    assert "Ellipses: too few rows in 'one', 'two'." in prose
    assert "Hulls: too few rows in 'one'." in prose
