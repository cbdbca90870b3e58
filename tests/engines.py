"""The three engines, each as a function from a table to a lazy one."""

import os
import shutil
import sys
import warnings
from contextlib import contextmanager
from importlib.util import find_spec

import narwhals as nw
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from tests.browser import absent

SPARK_OPTIONS = {
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "2",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.execution.arrow.localRelationThreshold": "0",
    "spark.sql.session.timeZone": "UTC",
    "spark.python.sql.dataFrameDebugging.enabled": "false",
    # Tables this small never repay the optimizing compiler.
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
}
# One worker of pytest-xdist takes the whole group, so there is one Spark session.
ENGINES = ["duckdb", "polars", pytest.param("spark", marks=pytest.mark.xdist_group("spark"))]


def as_arrow(table):
    """An Arrow table stays as it is, so it can hold NaN beside null."""
    return (
        table if isinstance(table, pa.Table) else pa.Table.from_pandas(table, preserve_index=False)
    )


def in_duckdb(table):
    import duckdb

    return duckdb.from_arrow(as_arrow(table))


def in_polars(table):
    import polars as pl

    return pl.from_arrow(as_arrow(table)).lazy()


@contextmanager
def spark_session(folder):
    if find_spec("pyspark") is None:
        absent("no pyspark: install the extra named spark")
    if not (os.environ.get("JAVA_HOME") or shutil.which("java")):
        absent("no java on PATH, which Spark needs")
    from pyspark.sql import SparkSession

    options = SPARK_OPTIONS | {"spark.sql.warehouse.dir": str(folder)}
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        session = SparkSession.builder.master("local[2]").config(map=options).getOrCreate()
    session.sparkContext.setLogLevel("OFF")
    yield session
    session.stop()


def fetched(lazy, by=None):
    """A lazy table as pandas, in the order of a column."""
    arrow = (
        lazy.toArrow() if hasattr(lazy, "toArrow") else nw.from_native(lazy).collect().to_arrow()
    )
    table = arrow.to_pandas()
    return table if by is None else table.sort_values(by).reset_index(drop=True)


def told(function, *arguments, **options):
    """A call's result, and its warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = function(*arguments, **options)
    ours = [w for w in caught if "pyspark" not in w.filename and w.category is not ResourceWarning]
    return result, [f"{w.category.__name__}: {w.message}" for w in ours]


def people(rows=300):
    """Four related numbers, two categories, a weight and a key. Levels first appear by name."""
    random = np.random.default_rng(1)
    group = np.arange(rows) % 3
    values = random.normal(size=(rows, 4)) @ random.normal(size=(4, 4)) + group[:, None] * [
        3,
        0,
        -2,
        1,
    ]
    return pd.DataFrame(values, columns=list("abcd")).assign(
        group=np.array(["east", "north", "west"])[group],
        answer=np.where(values[:, 1] >= values[0, 1], "no", "yes"),
        weight=random.integers(0, 4, rows) * 0.7,
        key=[f"row {number:06}" for number in range(rows)],
    )
