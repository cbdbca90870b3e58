"""An ordered category that is named counts by its rank."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv

LEVELS = ["never", "rarely", "often", "always"]
NAMES = ["a", "b", "c"]
RANKS = pd.DataFrame(np.random.default_rng(0).integers(1, 5, (40, 3)), columns=NAMES).astype(float)
RANKS["group"] = ["x", "y"] * 20
RATED = RANKS.assign(
    **{n: pd.Categorical.from_codes(RANKS[n].astype(int) - 1, LEVELS, ordered=True) for n in NAMES}
)
ANALYSES = {
    "pca": lambda table: mv.pca(table, NAMES).loadings,
    "transform": lambda table: mv.pca(RANKS, NAMES).transform(table)[["PC1"]],
    "mds": lambda table: mv.mds(table, NAMES, method="classical").variance,
    "lda": lambda table: mv.lda(table, "group", NAMES).loadings,
    "regression": lambda table: mv.regression(table, NAMES, ["group"]).loadings,
    "correlation": lambda table: mv.correlation(table, NAMES),
    "hclust": lambda table: mv.hclust(table, NAMES).cut(3)[["cluster"]],
    "compare": lambda table: mv.compare(table, NAMES, "group"),
    "summarize": lambda table: mv.summarize(table, "a", "group"),
    "permanova": lambda table: mv.permanova(table, "group", NAMES, permutations=19),
}


@pytest.mark.parametrize("name", ANALYSES)
def test_an_analysis_of_ratings_is_that_of_their_ranks(name):
    assert_frame_equal(ANALYSES[name](RATED), ANALYSES[name](RANKS))


def test_a_missing_rating_is_no_rank():
    table = RATED.assign(a=RATED["a"].mask(RATED.index < 5))
    assert mv.correlation(table, NAMES)["n"].min() == 35


def test_ratings_are_not_chosen_unasked_and_plain_categories_never():
    with pytest.raises(mv.DataError, match="count by their ranks if columns= names them"):
        mv.pca(RATED)
    with pytest.raises(mv.DataError, match="'a' is not numeric"):
        mv.pca(RATED.assign(a=RATED["a"].cat.as_unordered()), NAMES)
