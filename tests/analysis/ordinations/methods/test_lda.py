import numpy as np
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets
from tests.compare import numbers, signs

R = datasets.from_r("ordinations")["lda"]
FOUR = ["mpg", "disp", "hp", "wt"]


def test_the_published_ratios():
    fit = mv.lda(datasets.iris(), "species")
    assert_allclose(np.sqrt(fit.variance["variance"]), [48.642644, 4.579983], atol=5e-7)


@pytest.mark.parametrize(
    ("case", "rows", "by", "columns"),
    [
        ("three", 32, "gear", FOUR),
        ("two", 32, "am", FOUR),
        ("collinear", 32, "gear", ["mpg", "hp", "wt", "sum"]),
        ("wide", 9, "cyl", ["mpg", "disp", "hp", "drat", "wt", "qsec", "vs", "gear", "carb"]),
    ],
)
@pytest.mark.filterwarnings("ignore:With 9 columns for 9 rows")
def test_agrees_with_mass(case, rows, by, columns):
    table = datasets.mtcars().eval("sum = mpg + hp").head(rows)
    fit, r = mv.lda(table, by, columns), R[case]
    turn = signs(numbers(fit.scores, fit), r["x"])
    assert_allclose(fit.variance["variance"], np.square(r["svd"]), rtol=1e-7)
    assert_allclose(numbers(fit.scores, fit), r["x"] * turn, atol=1e-7)
    assert_allclose(numbers(fit.coefficients, fit), r["scaling"] * turn, atol=1e-7)


def test_loadings_are_regressions_on_the_scores_and_means_are_the_classes():
    iris = datasets.iris()
    fit = mv.lda(iris, "species").flip(1)
    values, scores = iris.iloc[:, :4], numbers(fit.scores, fit)
    assert_allclose(
        numbers(fit.loadings, fit), np.linalg.lstsq(scores, values - values.mean())[0].T
    )
    assert_allclose((values - values.mean()) @ numbers(fit.coefficients, fit), scores, atol=1e-10)
    expected = fit.scores.join(values).groupby("species").mean()
    assert_allclose(fit.means.set_index("species"), expected)


def test_a_column_that_the_class_decides_is_left_out():
    with pytest.warns(mv.DataWarning, match="'code': constant within every class"):
        mv.lda(datasets.iris().assign(code=np.arange(150) // 50), "species")


def test_one_class_is_refused():
    with pytest.raises(mv.DataError, match="two classes or more"):
        mv.lda(datasets.iris().head(50), "species")
