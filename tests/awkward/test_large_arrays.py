"""A fit of a large array keeps no copy of it. Its charts work all the same."""

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.data.numeric import sharing
from tests.pictures import Picture

CHARTS = {
    "biplot": mv.biplot,
    "three components": lambda fit: mv.biplot(fit, components=(1, 2, 3)),
    "one component": lambda fit: mv.biplot(fit, components=1),
    "calibrated": lambda fit: mv.biplot(fit, mv.Points(), mv.Labels(), mv.Projections([0], [1])),
    "pairs": mv.pairs,
    "loadings": mv.loadings,
    "correlation_circle": mv.correlation_circle,
    "scree": mv.scree,
    "link": lambda fit: mv.link(mv.biplot(fit), mv.biplot(fit, components=(2, 3))),
}


@pytest.fixture
def array(monkeypatch):
    """An array that counts as large."""
    monkeypatch.setattr(sharing, "MOST_CELLS_COPIED", 10)
    return np.random.default_rng(0).gamma(3, size=(20, 3))


@pytest.mark.parametrize("chart", CHARTS)
@pytest.mark.slow
def test_charts_are_those_of_a_frame(array, chart):
    expected = Picture(CHARTS[chart](mv.pca(pd.DataFrame(array))))
    fit = mv.pca(array)
    array[:] = 0
    drawn = Picture(CHARTS[chart](fit), tooltips=True)
    assert drawn.words() == expected.words()
    assert any(item.get("tooltip") for item in drawn.marks())


@pytest.mark.parametrize("method", [mv.pca, mv.svd, mv.ca, mv.mds])
def test_tooltips_give_the_scores(array, method):
    fit = method(array)
    first = fit.components[0]
    points = Picture(mv.biplot(fit, mv.Points(), scaling="rows"), tooltips=True).points
    [title] = (title for title in points[0]["tooltip"] if title.startswith(first))
    shown = [float(point["tooltip"][title]) for point in points]
    scores = fit.scores[first]
    assert shown == pytest.approx(scores.tolist(), abs=1e-3 * scores.abs().max())


def test_a_column_that_was_let_go_is_refused_with_the_way_out(array):
    fit = mv.pca(array, [0, 1])
    assert Picture(mv.biplot(fit, color=2)).points
    with pytest.raises(mv.DataError, match=r"color=1 was analysed.*Fit pandas.DataFrame"):
        mv.biplot(fit, color=1)
