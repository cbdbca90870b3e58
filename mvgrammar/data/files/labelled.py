"""SPSS, Stata and SAS files, whose columns have types and whose codes may have labels."""

import codecs
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from mvgrammar.data.errors import DataError, listing, quote, warn
from mvgrammar.data.files.display_formats import displayed
from mvgrammar.data.files.grid import text_array
from mvgrammar.data.files.hints import Hints
from mvgrammar.data.files.isolation import isolated
from mvgrammar.data.files.limits import check_shape
from mvgrammar.data.files.source import content_of
from mvgrammar.data.text import distinct, text_of
from mvgrammar.data.titles import set_titles

# By pyreadstat's name for each format: what messages call it, and how it starts.
_FORMATS = {
    "sav": ("SPSS file", rb"\$FL[23]@\(#\)"),
    "por": ("SPSS portable file", rb"(?s).{456,470}SPSSPORT"),
    "dta": ("Stata file", rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01\0"),
    "sas7bdat": ("SAS file", rb"\0{12}\xc2\xea\x81\x60"),
    "xport": ("SAS transport file", rb"HEADER RECORD\*{7}LIB"),
}
_TRANSPORT_RECORD = 80  # bytes


def labelled_format(content: bytes) -> str | None:
    if content.startswith(b"ENCRYPTEDSAV", 8):
        raise DataError("the SPSS file has a password. Save it without one.")
    return next((form for form, (_, start) in _FORMATS.items() if re.match(start, content)), None)


def labelled_table(content: bytes, form: str, path: object, hints: Hints) -> pd.DataFrame:
    """`path` is where to look for a SAS catalogue."""
    kind = _FORMATS[form][0]
    hints.allow(f"this {kind}", "labels", *([] if form == "por" else ["encoding"]))
    options = {"encoding": _for_iconv(hints.encoding)} if hints.encoding else {}
    if form == "xport" and len(content) % _TRANSPORT_RECORD:  # it doesn't count its rows
        raise DataError(f"the {kind} is damaged or cut short. Save it again.")
    columns, about = isolated("dataset", kind, content, form, options)
    if not columns or len(set(map(len, columns.values()))) > 1:
        raise DataError(f"the {kind} has no columns, or is damaged.")
    check_shape(len(next(iter(columns.values()))), len(columns))
    labels = about["variable_value_labels"]
    if hints.labels is False:
        labels = {}
    elif kind.startswith("SAS") and (catalogue := _catalogue_beside(path)):
        labels = _catalogued(catalogue, about["original_variable_types"], options)

    table, measurements = {}, {}
    for name, values in columns.items():
        if isinstance(values, np.ndarray):
            pattern = about["original_variable_types"].get(name) or ""
            values = displayed(name, values, pattern, package=kind.split()[0])
        table[name] = column = _typed(values)
        named = _named_codes(column, labels.get(name, {}), about["missing_ranges"].get(name, []))
        if found := [code for code in column.dropna().unique() if code in named] if named else []:
            if _is_categorical(column, found):
                table[name] = _categories(column, named)
            else:
                measurements[name] = f"{text_of(max(found))} is {quote(named[max(found)])}"
    if measurements:
        name, example = next(iter(measurements.items()))
        warn(
            f"Kept {listing(measurements)} as numbers, since too few of the values have labels: "
            f"in {quote(name)}, {example}. If such a code means no answer, make it a missing value."
        )
    return set_titles(pd.DataFrame(table), about["column_names_to_labels"])


def _for_iconv(encoding: str) -> str:
    """Python's name for an encoding, as the reader's C library spells it."""
    return codecs.lookup(encoding).name.upper().replace("ISO8859", "ISO-8859").replace("_", "-")


def _catalogue_beside(path: object) -> Path | None:
    """SAS keeps labels in a file of their own, named as the data are or else `formats`."""
    if not isinstance(path, str | os.PathLike):
        return None
    data = Path(os.path.expanduser(os.fsdecode(path)))
    stem = re.sub(r"\.\w+(\.(gz|bz2|xz))?$", "", data.name)
    places = (data.parent / f"{name}.sas7bcat" for name in (stem, "formats"))
    return next((place for place in places if place.is_file()), None)


def _catalogued(path: Path, formats: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """Each column's labels, by the name of its format. A width may follow that, as in SEX8."""
    kind = f"SAS catalogue {quote(path.name)}"
    try:
        content = content_of(path)
    except DataError as error:
        raise DataError(f"the {kind} can't be opened: {error}") from None
    _, about = isolated("dataset", kind, content, "sas7bcat", options)

    def bare(name: str | None) -> str:
        return (name or "").upper().rstrip(".0123456789")

    known = {bare(name): labels for name, labels in about["value_labels"].items()}
    return {column: known.get(bare(name), {}) for column, name in formats.items()}


def _typed(values: Any) -> "pd.Series[Any]":
    """A column with the dtype that it would get from a text file. Empty text is missing."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "M":
        return pd.Series(values)
    if isinstance(values, np.ndarray):
        small = (np.abs(values) < 1e15).all()
        whole = small and (values == values.round()).all()
        return pd.Series(values.astype(np.int64) if whole else values)
    texts = [None if value in (None, "") else str(value) for value in values]
    return pd.Series(text_array(pa.array(texts, pa.large_string())))


def _named_codes(column: "pd.Series[Any]", labels: Any, missing: Any) -> dict[Any, str]:
    """The labels of the codes that are not missing values, as Stata's .a and SPSS's ranges are."""
    if column.dtype.kind == "M":
        return {}
    return {
        code: label
        for code, label in labels.items()
        if isinstance(code, str) == (column.dtype.kind == "O")
        and not (pd.isna(code) or code == "")
        and not any(span["lo"] <= code <= span["hi"] for span in missing)
    }


def _is_categorical(column: "pd.Series[Any]", labelled: list[Any]) -> bool:
    """Text is. Numbers are if labels cover most of the codes in use, and most of the rows."""
    most_codes = len(labelled) > column.nunique() / 2
    most_rows = column.isin(labelled).sum() > column.count() / 2
    return bool(column.dtype.kind == "O" or (most_codes and most_rows))


def _categories(column: "pd.Series[Any]", labels: dict[Any, str]) -> "pd.Series[Any]":
    codes = sorted({*labels, *column.dropna().unique().tolist()})
    names = distinct(labels.get(code) or text_of(code) for code in codes)
    positions: Any = pd.Index(codes).get_indexer(pd.Index(column))
    return pd.Series(pd.Categorical.from_codes(positions, pd.Index(names), ordered=True))
