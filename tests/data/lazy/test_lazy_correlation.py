import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests.cases import AWKWARD
from tests.engines import people, told


def with_gaps():
    table = people()[list("abcd")].assign(a=lambda t: t["a"] + 1e9, flat=0.1, empty=np.nan)
    table = table.mask(np.random.default_rng(0).random(table.shape) < [0.2, 0.3, 0, 0.1, 0.1, 0])
    table.loc[5, "d"] = np.inf
    return pa.Table.from_pandas(table).append_column("nan", pa.array([np.nan, *range(299)]))


def sharing_few_rows():
    """On the rows that have b, a is far from its mean and c is constant. d shares one row."""
    table = people()[list("abcd")]
    late = table.index >= 150
    return table.assign(
        a=table["a"] + 1e9 * late,
        b=table["b"].where(late),
        c=table["c"].mask(late, 0.3),
        d=table["d"].where(table.index <= 150),
    )


CASES = {
    "complete": (people, 2),
    "gaps": (with_gaps, 2),
    "few shared rows": (sharing_few_rows, 3),
    "odd names": (lambda: people()[list("abcd")].set_axis([*AWKWARD[:3], "*"], axis=1), 2),
    "one row": (lambda: people(1), 2),
    "no rows": (lambda: pa.Table.from_pandas(people()).slice(0, 0), 2),
}


@pytest.mark.parametrize("case", CASES)
def test_correlations_equal_those_in_memory(lazy, passes, case):
    make, queries = CASES[case]
    expected, warnings = told(mv.correlation, make())
    found, own_warnings = told(mv.correlation, lazy(make()))
    assert_frame_equal(found, expected, atol=1e-7)
    assert own_warnings == warnings
    assert passes == [1] * queries


def test_ranks_are_taken_in_memory(lazy):
    found = mv.correlation(lazy(people()), method="spearman")
    assert_frame_equal(found, mv.correlation(people(), method="spearman"))


@pytest.mark.parametrize("options", [{}, {"x": ["a", "b"]}])
def test_the_heatmap_is_that_in_memory(lazy, passes, options):
    chart = mv.correlation_heatmap(lazy(people()), **options)
    assert chart.to_dict() == mv.correlation_heatmap(people(), **options).to_dict()
    assert passes == [1, 1]


def test_the_heatmap_takes_a_lazy_table_of_correlations(lazy):
    table = pd.DataFrame(mv.correlation(people()))
    assert mv.correlation_heatmap(lazy(table)).to_dict() == mv.correlation_heatmap(table).to_dict()
