"""Seeded tables with some structure, as real ones have."""

from typing import Any

import numpy as np
import pandas as pd


def measurements(rows: int, columns: int, groups: int = 8) -> pd.DataFrame:
    """Noise on a few factors of falling strength, along which the rows form groups."""
    random = np.random.default_rng(0)
    factors = (
        random.normal(size=(rows, 5))
        + 2 * random.normal(size=(groups, 5))[np.arange(rows) % groups]
    )
    values = random.standard_normal((rows, columns))
    values += factors * [1, 0.6, 0.35, 0.2, 0.1] @ random.normal(size=(5, columns))
    return pd.DataFrame(values, columns=[f"v{j}" for j in range(columns)], copy=False)


def by_column(rows: int, columns: int) -> pd.DataFrame:
    """Measurements stored as pandas reads them from a file, each column an array of its own."""
    table = measurements(rows, columns)
    return pd.DataFrame({name: np.array(table[name]) for name in table}, copy=False)


def grouped(rows: int, columns: int) -> pd.DataFrame:
    """Measurements with a `group` column."""
    return measurements(rows, columns, 3).assign(
        group=pd.Categorical.from_codes(np.arange(rows) % 3, list("abc"))
    )


def survey(rows: int, questions: int, levels: int = 7) -> pd.DataFrame:
    """Answers that go together."""
    scores = measurements(rows, questions)
    return scores.apply(pd.qcut, q=levels, labels=[f"level {k + 1}" for k in range(levels)])


def records(rows: int) -> pd.DataFrame:
    """Rounded measurements, some missing, with names, groups, dates, booleans and counts."""
    random = np.random.default_rng(0)
    table = measurements(rows, 6).round(4).mask(random.random((rows, 6)) < 0.05)
    return table.assign(
        sample=[f"S{row:07}" for row in range(rows)],
        site=random.choice(["North", "South", "East", "West, upper", None], rows),
        day=pd.Timestamp("2015-01-01") + pd.to_timedelta(random.integers(0, 3650, rows), "D"),
        taken=pd.Timestamp("2015-01-01") + pd.to_timedelta(random.integers(0, 10**8, rows), "s"),
        treated=random.random(rows) < 0.5,
        count=random.poisson(40, rows),
    )


def grouped_distances(rows: int) -> tuple[pd.DataFrame, np.ndarray]:
    """Each row's group, and the condensed distances between the rows."""
    from scipy.spatial.distance import pdist

    table = grouped(rows, 10)
    return table[["group"]], pdist(table.drop(columns="group"), "cityblock")


def sparse_counts(rows: int, columns: int, density: float, groups: int = 40) -> Any:
    """Counts like those of genes in cells: each group of rows favours some of the columns."""
    from scipy import sparse

    random, size, parts = np.random.default_rng(0), rows // groups, []
    usual = random.lognormal(0, 0.7, columns)
    for strength in np.linspace(0.8, 0.1, groups):
        rates = usual * random.lognormal(0, strength, columns)
        # A few more draws than cells to fill, since some fall on the same cell.
        filled = random.multinomial(round(size * columns * density * 1.022), rates / rates.sum())
        across = np.repeat(np.arange(columns, dtype=np.int32), filled)
        down = random.integers(size, size=len(across), dtype=np.int32)
        parts.append(sparse.csr_array((np.ones(len(down)), (down, across)), (size, columns)))
    return sparse.vstack(parts, "csr")
