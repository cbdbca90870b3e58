"""Other tools' fits, on the real classes."""

import pickle
import subprocess
import sys
from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import sparse
from sklearn.compose import ColumnTransformer, make_column_selector
from sklearn.cross_decomposition import PLSRegression
from sklearn.decomposition import NMF, PCA, FactorAnalysis, FastICA, KernelPCA, TruncatedSVD
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.manifold import TSNE
from sklearn.metrics import pairwise_distances
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import (
    FunctionTransformer,
    MaxAbsScaler,
    MinMaxScaler,
    OneHotEncoder,
    StandardScaler,
)

import mvgrammar as mv
from mvgrammar.analysis.ordinations.results.ordination import solution_of
from mvgrammar.analysis.ordinations.results.views import space_of
from tests import datasets
from tests.compare import numbers

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")

cars = datasets.mtcars()
SIZES = ["mpg", "disp", "hp", "wt", "qsec"]
X = cars[SIZES]
MODELS = {
    "PC": lambda: PCA(3),
    "whitened": lambda: PCA(3, whiten=True),
    "SV": lambda: TruncatedSVD(3, random_state=0),
    "Factor": lambda: FactorAnalysis(2),
    "NMF": lambda: NMF(3, random_state=0),
    "IC": lambda: FastICA(3, random_state=0),
    "KPC": lambda: KernelPCA(3, kernel="cosine"),
    "PLS": lambda: PLSRegression(3),
    "LD": LinearDiscriminantAnalysis,
    "tSNE": lambda: TSNE(perplexity=5, max_iter=250, method="exact", random_state=0),
}
each_model = pytest.mark.parametrize("name", MODELS)
bare_and_piped = pytest.mark.parametrize("piped", [False, True])


@cache
def fitted(name, piped=True):
    model = make_pipeline(MinMaxScaler(), MODELS[name]()) if piped else MODELS[name]()
    return model.fit(X, cars["gear"])


def last(model):
    return model[-1] if hasattr(model, "steps") else model


@each_model
@bare_and_piped
def test_scores_are_the_estimators_and_correlations_the_columns(name, piped):
    model = fitted(name, piped)
    before = pickle.dumps(model)
    fit = mv.ordination(model, cars[cars.columns[::-1]])
    expected = last(model).embedding_ if name == "tSNE" else model.transform(X)
    assert_allclose(numbers(fit.scores, fit), expected)
    assert fit.components[0] == {"whitened": "PC"}.get(name, name) + "1"
    assert fit.scores["gear"].equals(cars["gear"])
    assert fit.correlations["variable"].tolist() == SIZES
    correlations = np.corrcoef(X.T, expected.T)[:5, 5:]
    assert_allclose(numbers(fit.correlations, fit), correlations, atol=1e-6)
    assert pickle.dumps(model) == before


@each_model
def test_new_rows_are_placed_or_refused(name):
    model, new = fitted(name), cars.tail(3) * 1.01
    fit = pickle.loads(pickle.dumps(mv.ordination(model, cars).flip(2)))
    if name == "tSNE":
        for call in (fit.transform, lambda new: mv.biplot(fit) + mv.Points(data=new)):
            with pytest.raises(mv.DataError, match="t-SNE fit can't place new rows"):
                call(new)
        return
    expected = model.transform(new[SIZES])[:, :2] * [1, -1]
    assert_allclose(fit.transform(new).iloc[:, :2], expected)
    places = pd.DataFrame(expected, new.index, fit.components[:2])
    drawn = [(mv.biplot(fit) + mv.Points(data=t)).to_dict() for t in (new[SIZES], places)]
    assert list(drawn[0]["datasets"].values()) == list(drawn[1]["datasets"].values())


@pytest.mark.parametrize(
    ("name", "attribute"),
    [(name, "components_") for name in ("PC", "SV", "Factor", "NMF")]
    + [("IC", "mixing_"), ("PLS", "x_loadings_")],
)
def test_loadings_are_the_estimators(name, attribute):
    fit, expected = mv.ordination(fitted(name), cars), getattr(fitted(name)[-1], attribute)
    expected = expected.T if attribute == "components_" else expected
    assert_allclose(numbers(fit.loadings, fit), expected, atol=1e-10)


@pytest.mark.parametrize("name", ["PC", "whitened", "SV", "NMF", "IC", "PLS"])
def test_the_table_is_reconstructed_in_its_units(name):
    model = fitted(name)
    expected = model.inverse_transform(model.transform(X))
    assert_allclose(mv.ordination(model, cars).reconstruct(), expected)


@pytest.mark.parametrize("name", ["KPC", "LD", "tSNE"])
def test_without_loadings_variables_are_regressed_on_the_axes_shown(name):
    fit = mv.ordination(fitted(name), cars.iloc[: 32 if name == "tSNE" else 20])
    axes = np.column_stack([np.ones(len(fit.scores)), fit.scores.iloc[:, :2]])
    table = X.iloc[: len(axes)]
    assert_allclose(fit.reconstruct(2), axes @ np.linalg.lstsq(axes, table)[0], rtol=1e-5)


@each_model
def test_the_share_that_a_map_shows_is_an_r_squared(name):
    fit = mv.ordination(fitted(name), cars)
    axes = np.column_stack([np.ones(32), fit.scores.iloc[:, :2]])
    expected = 1 - np.linalg.lstsq(axes, X)[1] / (31 * X.var())
    assert_allclose(space_of(solution_of(fit), None, None).vectors.quality, expected, atol=1e-6)


@each_model
def test_shares_are_the_estimators_or_refused(name):
    fit, model = mv.ordination(fitted(name), cars), fitted(name)[-1]
    if name in ("PC", "whitened", "SV", "LD"):
        assert_allclose(fit.variance["proportion"], model.explained_variance_ratio_)
    else:
        with pytest.raises(mv.DataError, match="no share of variance"):
            mv.scree(fit)


@pytest.mark.parametrize("name", ["PC", "SV", "IC", "PLS", "LD"])
@bare_and_piped
def test_stored_tables_score_new_rows(name, piped):
    fit = mv.ordination(fitted(name, piped), cars)
    table = fit.standardization.set_index("variable")
    scores = (X - table["center"]) / table["scale"] @ fit.coefficients.set_index("variable")
    assert_allclose(scores, numbers(fit.scores, fit), atol=1e-8)


@pytest.mark.slow
@each_model
def test_all_that_a_fit_does_works_or_is_refused(name):
    fit = mv.ordination(fitted(name), cars)
    members = [member for member in dir(fit) if isinstance(getattr(type(fit), member, 0), property)]
    calls = {member: lambda member=member: getattr(fit, member) for member in members} | {
        "anova": fit.anova,
        "parallel_analysis": fit.parallel_analysis,
        "broken_stick": fit.broken_stick,
        "rotate": lambda: fit.rotate(2),
        "outliers": lambda: fit.outliers(1),
        "columns": lambda: fit.coordinates("columns"),
        "reconstruct": lambda: fit.reconstruct(0),
        "test_variables": lambda: fit.test_variables("drat", permutations=9),
        "repr": lambda: repr(fit),
        "biplot": lambda: mv.biplot(fit.add_variables("drat"), color="gear"),
        "calibrated": lambda: mv.biplot(fit, mv.Points(), mv.CalibratedAxes()),
        "circle": lambda: mv.correlation_circle(fit),
        "pairs": lambda: mv.pairs(fit),
        "bars": lambda: mv.loadings(fit),
        "scaled": lambda: mv.loadings(fit, values="scaled"),
        "scree": lambda: mv.scree(fit),
        "shepard_chart": lambda: mv.shepard(fit),
    }
    works = set()
    for member, call in calls.items():
        try:
            call()
            works.add(member)
        except mv.DataError:
            pass
    assert works >= {"biplot", "calibrated", "circle", "pairs", "bars", "test_variables", "repr"}
    assert not works & {"anova", "parallel_analysis", "rotate", "outliers", "shepard_chart"}


def test_a_scaler_and_pca_give_the_picture_of_ours():
    fit = mv.ordination(make_pipeline(StandardScaler(), PCA(2)).fit(X), cars)
    ours, factor = mv.pca(cars, SIZES, n_components=2), np.sqrt(32 / 31)
    assert_allclose(numbers(fit.scores, fit), factor * numbers(ours.scores, ours))
    for member in ("loadings", "correlations", "diagnostics"):
        assert_frame_equal(getattr(fit, member), getattr(ours, member))
    assert_frame_equal(fit.reconstruct(), ours.reconstruct())
    assert_allclose(fit.broken_stick()["expected"], factor**2 * ours.broken_stick()["expected"])
    one, other = (space_of(solution_of(each), None, None) for each in (fit, ours))
    assert one.titles == other.titles
    assert_allclose(one.vectors.coordinates, other.vectors.coordinates)


def test_a_bare_pca_gives_the_very_chart_of_ours():
    ours = mv.pca(cars, SIZES, n_components=3, scale=False)
    charts = [
        mv.biplot(fit, color="gear") for fit in (mv.ordination(fitted("PC", False), cars), ours)
    ]
    assert charts[0].to_dict()["datasets"] == charts[1].to_dict()["datasets"]


def test_later_edits_dont_reach_the_fit_and_steps_dont_write_on_the_table():
    values = X.to_numpy(copy=True)
    model = make_pipeline(StandardScaler(copy=False), PCA(2)).fit(values.copy())
    fit = mv.ordination(model, values)
    assert_allclose(values, X)
    loadings = fit.loadings
    model[-1].components_ *= 0
    model[0].mean_ += 9
    assert_frame_equal(fit.transform(values), fit.scores)
    assert_frame_equal(fit.flip(1).flip(1).loadings, loadings)


@pytest.mark.parametrize("output", ["default", "pandas", "polars"])
def test_a_column_transformer_names_its_variables_and_leaves_what_it_drops(output):
    table = cars.assign(engine=cars["vs"].map({0: "V", 1: "straight"}))
    branches = [
        ("num", StandardScaler(), make_column_selector("mpg|hp")),
        ("cat", OneHotEncoder(sparse_output=False), ["engine"]),
        ("same", "passthrough", [5]),
    ]
    model = make_pipeline(ColumnTransformer(branches), PCA(2)).set_output(transform=output)
    fit = mv.ordination(model.fit(table), table)
    assert fit.loadings["variable"].tolist() == ["mpg", "hp", "engine_V", "engine_straight", "wt"]
    assert fit.scores["gear"].equals(cars["gear"])
    assert_allclose(fit.reconstruct(0)["hp"], cars["hp"].mean())
    placed = fit.transform(table[["wt", "engine", "hp", "mpg"]])
    assert_allclose(placed, np.asarray(model.transform(table)))
    with pytest.raises(mv.DataError, match="does more to its columns"):
        _ = fit.standardization


def test_a_map_says_which_variables_are_not_in_their_units():
    model = make_pipeline(FunctionTransformer(np.log), StandardScaler(), PCA(2)).fit(X)
    fit, ours = mv.ordination(model, cars), mv.pca(X, transform="log", n_components=2)
    assert_frame_equal(fit.correlations, ours.correlations)
    assert "As the pipeline prepared them" in mv.biplot(fit).to_json()


@pytest.mark.parametrize("last_step", [PCA, TruncatedSVD])
def test_a_sparse_table_gives_what_a_dense_one_does(last_step):
    matrix = sparse.csr_matrix(cars.to_numpy())
    model = make_pipeline(MaxAbsScaler(), last_step(2, random_state=0)).fit(matrix)
    fit, dense = mv.ordination(model, matrix), mv.ordination(model, cars.to_numpy())
    for member in ("scores", "loadings", "correlations", "standardization"):
        assert_frame_equal(getattr(fit, member), getattr(dense, member))
    assert_frame_equal(fit.transform(matrix), fit.scores)
    if last_step is PCA:
        assert_frame_equal(fit.diagnostics, dense.diagnostics)


def test_words_are_the_variables_of_texts():
    texts = pd.Series(["red fish", "blue fish", "red red hen"], name="text")
    fit = mv.ordination(make_pipeline(TfidfVectorizer(), TruncatedSVD(2)).fit(texts), texts)
    assert fit.loadings["variable"].tolist() == ["blue", "fish", "hen", "red"]


def test_two_reductions_are_described_by_the_tables_columns():
    model = make_pipeline(StandardScaler(), PCA(3), LinearDiscriminantAnalysis())
    fit = mv.ordination(model.fit(X, cars["gear"]), cars)
    assert (fit.components, fit.loadings["variable"].tolist()) == (("LD1", "LD2"), SIZES)


def test_a_map_of_distances_takes_a_table_that_describes_its_rows():
    model = TSNE(metric="precomputed", init="random", perplexity=5, max_iter=250, method="exact")
    fit = mv.ordination(model.fit(pairwise_distances(X)), cars)
    assert list(fit.scores) == ["tSNE1", "tSNE2", *cars]


def test_gaps_are_the_pipelines_to_fill_or_else_left_out():
    gappy = cars.assign(hp=cars["hp"].mask(cars["hp"] > 300))
    model = make_pipeline(SimpleImputer(), StandardScaler(), PCA(2)).fit(gappy[SIZES])
    fit = mv.ordination(model, gappy)
    assert len(fit.scores) == 32
    assert_allclose(fit.standardization["center"], gappy[SIZES].mean())
    with pytest.warns(mv.DataWarning, match=r"Left out 1 of 32 rows .* \(in 'hp'\)"):
        fit = mv.ordination(fitted("PC"), gappy)
    with pytest.warns(mv.DataWarning, match="Left out 1 new row"):
        assert_frame_equal(fit.transform(gappy), fit.scores)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mv.ordination(PCA(), cars), "PCA is not fitted"),
        (lambda: mv.ordination(make_pipeline(StandardScaler(), TSNE()), cars), "is not fitted"),
        (lambda: mv.ordination(PCA, cars), "PCA is a class"),
        (lambda: mv.ordination(fitted("PC")), "needs its table"),
        (lambda: mv.ordination(fitted("PC"), cars.drop(columns="hp")), "'hp', which data lacks"),
        (lambda: mv.ordination(PCA().fit(X.to_numpy()), cars), "5 columns without names"),
        (lambda: mv.ordination(PCA().fit(X.to_numpy()), X[SIZES[::-1]]), "another order"),
        (lambda: mv.ordination(fitted("tSNE"), cars.head()), "a map of 32 rows"),
        (lambda: mv.ordination(fitted("PC"), cars.assign(hp="a")), "can't transform these rows"),
        (lambda: mv.ordination(fitted("PC"), cars).transform(cars[["mpg"]]), "lack 'disp'"),
        (lambda: mv.ordination(fitted("PC"), cars, components=[1]), "has its own axes"),
        (lambda: mv.ordination(fitted("PC"), cars, variance=[0.1] * 3), "has its shares"),
        (lambda: mv.ordination(fitted("PC"), cars).rotate(2), "not to this wrapped PCA fit"),
        (
            lambda: mv.ordination(
                make_pipeline(PCA(2), LogisticRegression()).fit(X, cars["am"]), cars
            ),
            r"pipeline\[:-1\]",
        ),
        (lambda: mv.ordination(X, variance=[0.5]), "1 share for the axes"),
        (lambda: mv.ordination(X, variance=[60, 20, 9, 2, 1]), "adds up to 92"),
        (lambda: mv.ordination(X, variance=[0.1] * 5).broken_stick(), "no reference"),
        (lambda: mv.ca(cars).standardization, "CA fit has no standardization"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mv.DataError, match=message):
        call()


def test_plain_coordinates_take_their_shares_and_a_table_of_their_rows():
    ours = mv.pca(X, n_components=2)
    shares = ours.variance["proportion"]
    fit = mv.ordination(ours.scores.to_numpy(), data=cars, variance=shares)
    assert fit.components == ("Dim1", "Dim2")
    assert fit.scores["gear"].equals(cars["gear"])
    assert_frame_equal(fit.variance.iloc[:, 1:], ours.variance.iloc[:, 1:])
    assert f"Dim1 ({shares[0]:.1%})" in mv.biplot(fit).to_json()
    named = mv.ordination(ours.scores, data=cars[::-1], variance={"PC2": 0.1, "PC1": 0.7})
    assert named.variance["proportion"].tolist() == [0.7, 0.1]
    assert named.scores["gear"].equals(cars["gear"])


@pytest.mark.parametrize("options", [{}, {"scale": False}, {"transform": "log"}])
def test_the_tables_of_our_pca_score_new_rows(options):
    fit = mv.pca(X, **options).flip(2)
    table = fit.standardization.set_index("variable")
    values = np.log(X) if "transform" in options else X
    scores = (values - table["center"]) / table["scale"] @ fit.loadings.set_index("variable")
    assert_allclose(scores, fit.scores, atol=1e-9)


@pytest.mark.slow
def test_no_such_package_is_imported():
    code = (
        "import sys, mvgrammar as mv; mv.ordination([[1, 2], [3, 5]]); "
        "assert not {'sklearn', 'skbio'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_table_that_skips_its_scaler_or_gets_it_twice_is_noticed():
    raw = np.random.default_rng(0).gamma(9, 1, (40, 3))
    model = make_pipeline(StandardScaler(), PCA(2)).fit(raw)
    scaled = model[0].transform(raw)
    with pytest.warns(mv.DataWarning, match="Pass the whole pipeline"):
        mv.ordination(model[1], raw)
    with pytest.warns(mv.DataWarning, match="as it was before scaling"):
        mv.ordination(model, scaled)
    mv.ordination(model[1], scaled[scaled[:, 0] > 0])
    mv.ordination(model, raw[:9])
    with pytest.raises(mv.DataError, match=r"mv\.ordination\(estimator, data\)"):
        mv.biplot(model)
