"""A biplot and an alluvial from a large Parquet file through DuckDB, against hand-written SQL.

    python -m benchmarks.engines [FILE] [--rows N] [--rounds N]

FILE is written if it doesn't exist, and then kept. Each run has a fresh process.
"""

import argparse
import os
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any

import duckdb
import numpy as np

NUMBERS = [f"x{k}" for k in range(1, 8)]
CATEGORIES = {
    "region": ["east", "north", "south", "west"],
    "plan": ["basic", "plus", "pro"],
    "status": ["active", "left", "paused"],
}
MOST_MEGABYTES, MOST_RATIO = 1500, 2
_BATCH = 1_000_000


def write(path: Path, rows: int) -> None:
    """Seven correlated, heavy-tailed numbers, and three categories that depend on them."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    random = np.random.default_rng(0)
    mixing, centers = random.normal(size=(7, 7)), 2 * random.normal(size=(4, 7))
    fields = [(n, pa.float64()) for n in NUMBERS] + [(n, pa.string()) for n in CATEGORIES]
    draft = path.with_suffix(".part")
    with pq.ParquetWriter(draft, pa.schema(fields), use_dictionary=list(CATEGORIES)) as writer:
        for start in range(0, rows, _BATCH):
            size = min(_BATCH, rows - start)
            region = random.integers(0, 4, size)
            values = random.standard_t(20, (size, 7)) @ mixing + centers[region]
            codes = [region, *(np.digitize(values[:, k], [-1, 2]) for k in (0, 1))]
            texts = [pa.array(v).take(c) for v, c in zip(CATEGORIES.values(), codes, strict=True)]
            writer.write_table(pa.table([*(values + 100).T, *texts], writer.schema), 125_000)
    draft.rename(path)


def ours(table: Any) -> tuple[Any, ...]:
    """From the file to both specs, imports included."""
    import mvgrammar as mv

    fit = mv.pca(table)
    specs = mv.biplot(fit, color="region").to_json(), mv.alluvial(table).to_json()
    return fit.variance["variance"].to_numpy(), sum(map(len, specs))


def by_hand(table: Any) -> tuple[Any, ...]:
    """The same aggregates, for a table known to have no gaps. Nothing is drawn."""

    def ask(sql: str) -> Any:
        return table.query("t", sql)

    p = len(NUMBERS)
    n, *means = ask(
        f"select count(*), {', '.join(f'avg({x})' for x in NUMBERS)} from t"
    ).fetchall()[0]
    centred = [f"({x} - {mean!r}::double)" for x, mean in zip(NUMBERS, means, strict=True)]
    upper = np.triu_indices(p)
    sums = ", ".join(f"sum({centred[i]} * {centred[j]})" for i, j in zip(*upper, strict=True))
    covariance = np.zeros((p, p))
    covariance[upper] = covariance.T[upper] = np.divide(
        ask(f"select {sums} from t").fetchall()[0], n - 1
    )
    deviations = np.sqrt(np.diag(covariance))
    variances, vectors = np.linalg.eigh(covariance / np.outer(deviations, deviations))
    x, y = (
        " + ".join(f"{c} * {f!r}::double" for c, f in zip(centred, axis.tolist(), strict=True))
        for axis in (vectors[:, k] / deviations for k in (-1, -2))
    )
    points = f"(select *, {x} as x, {y} as y from t)"

    ends = ask(f"select min(x), max(x), min(y), max(y) from {points} group by region").fetchall()
    (left, _, bottom, _), (_, right, _, top) = np.min(ends, axis=0), np.max(ends, axis=0)
    side = max(right - left, top - bottom) / 240
    cell = f"(floor((y - {bottom}) / {side}) * 241 + floor((x - {left}) / {side}))::int"
    bins = ask(f"select {cell} as cell, region, count(*) as n from {points} group by all").df()
    lone = ", ".join(map(str, bins.groupby("cell")["n"].sum().nsmallest(400).index))
    ask(f"from {points} where {cell} in ({lone}) limit 400").df()
    ask(f"select {', '.join(CATEGORIES)}, count(*) from t group by all").df()
    return variances[::-1], 0


def _measured(work: Callable[[Any], tuple[Any, ...]], path: Path) -> tuple[Any, ...]:
    duckdb.execute("set enable_progress_bar = false")
    start = time.perf_counter()
    result = work(duckdb.read_parquet(str(path)))
    seconds, peak = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / 1e6 * (1 if sys.platform == "darwin" else 1024), *result


def _apart(work: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def race(path: Path, rounds: int) -> bool:
    runs = [[_apart(_measured, work, path) for work in (ours, by_hand)] for _ in range(rounds)]
    sides = list(zip(*runs, strict=True))
    np.testing.assert_allclose(sides[0][0][2], sides[1][0][2], rtol=1e-8)
    seconds = [median(run[0] for run in side) for side in sides]
    peaks = [max(run[1] for run in side) for side in sides]
    rows = duckdb.read_parquet(str(path)).shape[0]
    print(
        f"{rows:,} rows, {path.stat().st_size / 1e9:.1f} GB; DuckDB {duckdb.__version__}; ", end=""
    )
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[1]:.1f}; median of {rounds}\n")
    print("| | Seconds | Peak memory, MB |\n|---|---|---|")
    for name, *figures in zip(("mvgrammar", "SQL by hand"), seconds, peaks, strict=True):
        print("| {} | {:.1f} | {:,.0f} |".format(name, *figures))
    ratio = seconds[0] / seconds[1]
    met = ratio <= MOST_RATIO and peaks[0] < MOST_MEGABYTES
    print(f"\n{ratio:.2f} times as long; the specs take {sides[0][0][3] / 1000:,.0f} KB. ", end="")
    print(f"Target: {MOST_RATIO} times and {MOST_MEGABYTES:,} MB, {'met' if met else 'missed'}.")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description="A biplot and an alluvial through DuckDB.")
    parser.add_argument("file", nargs="?", type=Path, help="to keep and reuse; 2.9 GB by default")
    parser.add_argument("--rows", type=int, default=50_000_000, help="of a file that is written")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = options.file or Path(folder, "engines.parquet")
        if not path.exists():
            _apart(write, path, options.rows)
        return 0 if race(path, options.rounds) else 1


if __name__ == "__main__":
    sys.exit(main())
