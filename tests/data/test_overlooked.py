"""Columns that would be misread: a tally's counts, coded answers, and booleans."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from mvgrammar.cli import main
from mvgrammar.data.overlooked import counts_in
from tests import datasets

VOTES = pd.DataFrame({"sex": [*"ffmm"], "vote": [*"abab"], "n": [50, 5, 10, 35]})
COUNTING = {
    "crosstab": mv.crosstab,
    "one margin": lambda table, **options: mv.crosstab(table, "sex", **options),
    "chi_square": mv.chi_square,
    "tiles": mv.tiles,
    "flows": mv.flows,
    "mosaic": mv.mosaic,
    "alluvial": mv.alluvial,
    "bars": lambda table, **options: mv.bars(table, "sex", **options),
    "mca": mv.mca,
}


@pytest.mark.parametrize("name", ["n", "voters"])
@pytest.mark.parametrize("call", COUNTING.values(), ids=COUNTING)
def test_a_tally_warns_once_and_names_its_counts(call, name):
    table = VOTES.rename(columns={"n": name})
    with pytest.warns(mv.DataWarning, match=f"pass weights='{name}'") as told:
        call(table)
    assert len(told) == 1
    call(table, weights=name)


def test_ca_of_a_tally_has_the_weights_that_it_asks_for():
    with pytest.warns(mv.DataWarning, match="pass weights='n'"):
        mv.ca(VOTES[:3], ["sex", "vote"])
    wide = VOTES.pivot(index="sex", columns="vote", values="n")
    assert_allclose(mv.ca(VOTES, ["sex", "vote"], weights="n").scores, mv.ca(wide).scores)


@pytest.mark.parametrize("lazy", [duckdb.from_df, lambda table: pl.from_pandas(table).lazy()])
def test_a_lazy_tally_warns(lazy):
    with pytest.warns(mv.DataWarning, match="pass weights='voters'"):
        mv.crosstab(lazy(VOTES.rename(columns={"n": "voters"})))


@pytest.mark.parametrize("command", ["crosstab", "chi_square", "tiles", "flows", "mca"])
def test_the_command_line_names_its_flag(command, tmp_path, capsys):
    VOTES.to_csv(path := tmp_path / "votes.csv", index=False)
    main([command, str(path)])
    assert "--weights 'n'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("table", "counts"),
    [
        (VOTES[:3].rename(columns={"n": "k"}), ["k"]),
        (VOTES[::2][["sex", "n"]].rename(columns={"n": "k"}), ["k"]),
        (VOTES.assign(n=VOTES["n"] * 1.5), ["n"]),
        (VOTES.rename(columns={"n": "k"}).astype({"k": float}).assign(share=0.25), ["k"]),
        (VOTES.rename(columns={"n": "k"}).assign(id=range(4), label=[*"wxyz"]), ["k"]),
        (VOTES.assign(vote=[2020, 2024] * 2), ["n"]),
        (VOTES.assign(vote=[2020, 2024] * 2).rename(columns={"n": "k"}), ["k"]),
        (VOTES.assign(n=1), []),
        (pd.concat([VOTES, VOTES]), []),
        (VOTES.rename(columns={"n": "k"}).assign(k=[1.5, 2, 3, 4]), []),
    ],
)
def test_which_columns_may_be_counts(table, counts):
    assert counts_in(table, ["sex"]) == counts


def survey(people=40, questions=2):
    random = np.random.default_rng(0)
    answers = pd.DataFrame(random.choice([*"abc"], (people, questions))).add_prefix("q")
    return answers.assign(age=random.integers(18, 90, people))


def test_people_who_all_differ_are_no_tally():
    people = survey(questions=12)
    assert not people.drop(columns="age").duplicated().any()
    assert counts_in(people, list(people)[:-1]) == []
    assert counts_in(datasets.mtcars().reset_index(), ["cyl", "gear"]) == []


@pytest.mark.parametrize("call", [mv.mca, mv.crosstab, mv.alluvial])
def test_coded_answers_that_are_left_out_are_named(call):
    codes = np.arange(40) % 5 + 1
    people = survey().assign(trust=codes, mood=np.where(codes == 2, np.nan, codes[::-1]))
    with pytest.warns(mv.DataWarning, match=r"Left out 'trust', 'mood': .*columns=\["):
        call(people)
    call(people, ["q0", "q1"])
    call(people.drop(columns="mood"), weights="trust")


PRESENCE = pd.DataFrame(np.random.default_rng(0).random((12, 6)) < 0.5).add_prefix("s")
NUMERIC = {
    "pca": lambda table: mv.pca(table).loadings.iloc[:, 1:],
    "svd": lambda table: mv.svd(table).scores.iloc[:, :2],
    "ca": lambda table: mv.ca(table).scores.iloc[:, :2],
    "mds": lambda table: mv.mds(table, metric="jaccard").scores.iloc[:, :2],
    "hclust": lambda table: mv.hclust(table, metric="jaccard").merges,
    "heatmap": lambda table: mv.heatmap_cells(table)["value"],
    "correlation": lambda table: mv.correlation(table)["r"],
}


@pytest.mark.parametrize(
    "form",
    [
        lambda table: table.assign(site="x"),
        lambda table: table.astype("boolean"),
        lambda table: table.astype(object),
        pd.DataFrame.to_numpy,
        pl.from_pandas,
    ],
    ids=["pandas", "nullable", "objects", "array", "Polars"],
)
@pytest.mark.parametrize("call", NUMERIC.values(), ids=NUMERIC)
def test_a_table_of_booleans_is_zeros_and_ones(call, form):
    assert_allclose(call(form(PRESENCE)), call(PRESENCE.astype(int)), atol=1e-9)


def test_booleans_beside_numbers_count_only_if_named():
    table = pl.DataFrame({"a": [1.0, 2, 4, 3], "b": [2.0, 1, 5, 9], "c": [True, None, False, True]})
    assert len(mv.pca(table).loadings) == 2
    with pytest.warns(mv.DataWarning, match="1 of 4 rows"):
        assert len(mv.pca(table, [*"abc"]).loadings) == 3
