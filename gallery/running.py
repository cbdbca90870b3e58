"""Running examples. Each leaves its downloads, a thumbnail and a few facts in one folder."""

import contextlib
import dataclasses
import json
import multiprocessing
import runpy
import tempfile
import traceback
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import vl_convert

import mvgrammar as mv
from gallery import pictures
from gallery.catalog import Example, GalleryError
from mvgrammar.data.text import text_of
from mvgrammar.export import contents, drawings_of, script_json

HEAD_ROWS, HEAD_COLUMNS = 6, 12
MOST_WORKERS = 4


@dataclass(frozen=True)
class Facts:
    """What a page says of a run. Kept on disk, so that one example can be rebuilt alone."""

    size: tuple[int, int]  # of the chart, in pixels
    elements: int  # in its SVG
    shape: tuple[int, int]  # of the table
    header: list[str]
    numeric: list[bool]
    head: Sequence[Sequence[str]]
    data_warnings: list[str]
    other_warnings: list[str]


def facts_of(example: Example, folder: Path) -> Facts | None:
    """What the example's last run left in the folder, unless it failed or there was none."""
    path = _facts_path(example, folder)
    return Facts(**json.loads(path.read_bytes())) if path.exists() else None


def run_all(examples: Sequence[Example], folder: Path) -> Iterator[tuple[Example, str | None]]:
    """Run examples side by side, and give each as it ends, with what went wrong if anything."""
    folder.mkdir(parents=True, exist_ok=True)
    for example in examples:
        _facts_path(example, folder).unlink(missing_ok=True)
    # t-SNE is slow, so it goes first and no core waits for it at the end.
    yield from _pooled(sorted(examples, key=lambda e: e.is_repeatable), folder.resolve())


def _pooled(examples: Sequence[Example], folder: Path) -> Iterator[tuple[Example, str | None]]:
    workers, lost = min(MOST_WORKERS, multiprocessing.cpu_count()), []
    # The exporter's threads don't survive a fork.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))
    try:
        runs = {pool.submit(_attempt, example, folder): example for example in examples}
        for run in as_completed(runs):
            if isinstance(run.exception(), BrokenProcessPool):
                lost.append(runs[run])
            else:
                yield runs[run], run.result()
    finally:
        pool.shutdown(cancel_futures=True)
    # A crash takes the whole pool down. Alone, each example shows whether it was the cause.
    for example in lost:
        yield from _pooled([example], folder) if len(lost) > 1 else [(example, "Python crashed.")]


def _attempt(example: Example, folder: Path) -> str | None:
    try:
        # In an empty folder, as a reader who copies the code would.
        with tempfile.TemporaryDirectory() as empty, contextlib.chdir(empty):
            _run(example, folder)
    except GalleryError as error:
        return str(error)
    except Exception:
        return traceback.format_exc()
    return None


def _run(example: Example, folder: Path) -> None:
    with warnings.catch_warnings(record=True, action="always") as caught:
        warnings.filterwarnings("ignore", "The .convert_dates. keyword")  # from vega_datasets
        names = runpy.run_path(str(example.path))
    if "chart" not in names or not isinstance(names.get("table"), pd.DataFrame):
        raise GalleryError("The script must set `chart`, and `table` to a pandas DataFrame.")

    spec, svg = contents(names["chart"], ".json"), contents(names["chart"], ".svg")
    png = vl_convert.svg_to_png(svg.decode(), scale=pictures.SCALE)
    files = {"json": spec, "svg": svg, "png": png, "webp": pictures.thumbnail(png)}
    files["layouts.json"] = script_json(drawings_of(names["chart"])).encode()
    for extension, content in files.items():
        (folder / f"{example.name}.{extension}").write_bytes(content)

    head = _head(names["table"])
    facts = Facts(
        size=pictures.size_of(svg.decode()),
        elements=svg.count(b"<"),
        shape=names["table"].shape,
        header=[text_of(name) for name in head.columns],
        numeric=[pd.api.types.is_any_real_numeric_dtype(dtype) for dtype in head.dtypes],
        head=list(zip(*(_cells(column) for _, column in head.items()), strict=True)),
        data_warnings=_messages([w for w in caught if w.category is mv.DataWarning]),
        other_warnings=_messages([w for w in caught if w.category is not mv.DataWarning]),
    )
    _facts_path(example, folder).write_text(json.dumps(dataclasses.asdict(facts)))


def _facts_path(example: Example, folder: Path) -> Path:
    return folder / f"{example.name}.facts.json"


def _head(table: pd.DataFrame) -> pd.DataFrame:
    """The table's top left corner, with its index as a column if that names the rows."""
    head = table.iloc[:HEAD_ROWS, :HEAD_COLUMNS]
    if head.index.name is None and pd.api.types.is_integer_dtype(head.index):
        return head
    names = [name or "" for name in head.index.names]
    return head.reset_index(names=names, allow_duplicates=True)


def _cells(column: pd.Series) -> list[str]:
    """A column as text. Its numbers get the same decimals, enough for the largest's four digits."""
    if not pd.api.types.is_float_dtype(column):
        return [text_of(value) for value in column]
    values = column.to_numpy(float, na_value=np.nan)
    known = values[np.isfinite(values)]
    largest = np.abs(known).max(initial=0) or 1
    most = max(0, 3 - int(np.floor(np.log10(largest))))
    decimals = next((d for d in range(most) if (known.round(d) == known).all()), most)
    form = f"z.{decimals}f" if decimals <= 6 else ".3g"
    return [format(v, form).replace("-", "−") if np.isfinite(v) else text_of(v) for v in values]


def _messages(caught: list[warnings.WarningMessage]) -> list[str]:
    return list(dict.fromkeys(str(warning.message) for warning in caught))
