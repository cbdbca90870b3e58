"""scikit-bio's distances and results."""

import io

import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from skbio import DistanceMatrix, OrdinationResults
from skbio.stats import ordination
from sklearn.metrics import pairwise_distances

import mvgrammar as mv
from tests import datasets
from tests.compare import numbers

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning:skbio")

cars = datasets.mtcars().astype({"am": "category"})
counts = cars[["mpg", "disp", "hp", "qsec"]]
matrix = DistanceMatrix(pairwise_distances(counts, metric="braycurtis"), list(cars.index))


@pytest.mark.parametrize(
    "analysis",
    [
        lambda d: mv.mds(cars[::-1], distances=d, method="classical").scores,
        lambda d: mv.hclust(distances=d).order,
        lambda d: mv.permanova(cars, "am", distances=d, permutations=9),
        lambda d: mv.centroid_distances(cars, "am", distances=d),
        lambda d: mv.regression(cars, predictors=["am", "wt"], distances=d).scores,
    ],
)
def test_a_distance_matrix_is_a_square_table(analysis):
    assert_frame_equal(analysis(matrix), analysis(matrix.to_data_frame()))


def test_a_distance_matrix_is_no_table_of_variables():
    with pytest.raises(mv.DataError, match="Pass it as distances="):
        mv.mds(matrix)


@pytest.mark.parametrize("form", ["pandas", "numpy", "file"])
def test_a_pcoa_is_ours(form):
    results = ordination.pcoa(matrix, output_format="numpy" if form == "numpy" else "pandas")
    if form == "file":
        results = OrdinationResults.read(io.StringIO(results.write(io.StringIO()).getvalue()))
    fit = mv.ordination(results, cars if form == "numpy" else cars[::-1])  # arrays have no IDs
    ours = mv.mds(cars, distances=matrix, method="classical")
    assert_allclose(fit.scores.iloc[:, :2].abs(), ours.scores.iloc[:, :2].abs(), atol=1e-9)
    assert_allclose(fit.variance.iloc[:2, 1:], ours.variance.iloc[:, 1:])
    assert fit.scores["gear"].tolist() == cars["gear"].tolist()
    title = f"{'Axis' if form == 'file' else 'PCoA'}1 ({ours.variance['proportion'][0]:.1%})"
    assert title in mv.biplot(fit, color="am").to_json()
    with pytest.raises(mv.DataError, match="can't place new rows"):
        fit.transform(cars)


def test_features_are_the_variables():
    results = ordination.pcoa_biplot(ordination.pcoa(matrix, dimensions=3), counts)
    fit = mv.ordination(results)
    assert fit.loadings["variable"].tolist() == list(counts)
    assert_allclose(numbers(fit.loadings, fit), results.features)
    with pytest.warns(mv.DataWarning, match="not of the data"):
        _ = fit.correlations


def test_a_ca_has_our_inertias():
    fit = mv.ordination(ordination.ca(counts))
    assert_frame_equal(fit.variance, mv.ca(counts).variance)


@pytest.mark.parametrize("method", [ordination.rda, ordination.cca])
def test_a_constrained_map_tells_what_it_leaves_out(method):
    results = method(counts, cars[["wt", "drat"]])
    with pytest.warns(mv.DataWarning, match="constraints' arrows"):
        fit = mv.ordination(results, cars)
    assert_allclose(fit.variance["proportion"][:2], results.proportion_explained.iloc[:2])
    assert_allclose(fit.scores.iloc[:, :2], results.samples.iloc[:, :2])
