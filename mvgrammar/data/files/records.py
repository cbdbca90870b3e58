"""JSON and JSON Lines as a grid of cells."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mvgrammar.data.errors import DataError, listing, quote, warn
from mvgrammar.data.files import limits
from mvgrammar.data.files.grid import Body, grid_of
from mvgrammar.data.files.outline import column_names

_NAMED_JSON = re.compile(r"\.(json|jsonl|ndjson)(\.\w+)?$", re.IGNORECASE)
_STARTS_AS_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{\]])')
_SHAPES = "Give a list of records, or an object with a list for each column."


def is_json(content: bytes, name: str) -> bool:
    return bool(_STARTS_AS_JSON.match(content) or _NAMED_JSON.search(name))


def json_table(content: bytes) -> Body:
    limits.check_bytes(len(content), " for JSON", limits.MOST_JSON_BYTES)
    try:
        values = list(_values(content.decode()))
        labels, records = _records(values[0] if len(values) == 1 else values)
        records = [_object(list(_flattened(record))) for record in records]
    except json.JSONDecodeError as error:
        near = error.doc[max(0, error.pos - 15) : error.pos + 15]
        raise DataError(
            f"it is not valid JSON on line {error.lineno:,}, near {quote(near)}: {error.msg}."
        ) from None
    except RecursionError:
        raise DataError(f"its JSON is nested too deeply. {_SHAPES}") from None
    except ValueError as error:
        raise DataError(str(error)) from None
    keys = list(dict.fromkeys(key for record in records for key in record))
    limits.check_shape(len(records), len(keys))
    rows = ([label, *map(r.get, keys)] for label, r in zip(labels, records, strict=True))
    grid = grid_of(enumerate(rows, 1), "record")
    columns = {name: position for position, name in enumerate(column_names(keys), 1)}
    return Body(grid, columns, grid.column(0) if grid.at[:, 0].any() else None)


def _values(text: str) -> Iterator[Any]:
    """One value, or one for each line."""
    decoder, start = json.JSONDecoder(object_pairs_hook=_object), re.compile(r"\S")
    end = 0
    while found := start.search(text, end):
        value, end = decoder.raw_decode(text, found.start())
        yield value


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise DataError(f"an object repeats one of its keys, {listing(members)}. Rename it.")
    return members


def _records(value: Any) -> tuple[list[Any], list[dict[str, Any]]]:
    """Row names and records, from any of the shapes that pandas and R write."""
    if isinstance(value, dict):
        return _from_object(value)
    if isinstance(value, list) and all(isinstance(row, list) for row in value):
        has_header = len(value) > 1 and all(isinstance(cell, str) for cell in value[0])
        return _from_rows(value[0], value[1:]) if has_header else _from_rows(None, value)
    if not isinstance(value, list) or not all(isinstance(row, dict) for row in value):
        raise DataError(f"its JSON is not a table. {_SHAPES}")
    return [record.pop("_row", None) for record in value], value


def _from_rows(names: Any, rows: list[Any]) -> tuple[list[Any], list[dict[str, Any]]]:
    names = column_names(names or [""] * max(map(len, rows), default=0), quiet=not names)
    for number, row in enumerate(rows, 1):
        if len(row) != len(names):
            raise DataError(f"record {number:,} has {len(row)} values, not {len(names)}.")
    return [None] * len(rows), [dict(zip(names, row, strict=True)) for row in rows]


def _from_object(members: dict[str, Any]) -> tuple[list[Any], list[dict[str, Any]]]:
    parts = list(members.values())
    if {"columns", "data"} <= members.keys() and _is_list_of(members["data"], list):
        return _from_split(members)
    if isinstance(schema := members.get("schema"), dict) and "pandas_version" in schema:
        _mark_index(members.get("data"), schema.get("primaryKey"))
    tables = [key for key, part in members.items() if _is_list_of(part, dict)]
    if len(tables) > 1:
        raise DataError(f"it holds several tables, {listing(tables)}. Save each in its own file.")
    if tables:
        if others := [key for key in members if key not in (*tables, "schema")]:
            warn(f"Read the records under {quote(tables[0])}, and skipped {listing(others)}.")
        return _records(members[tables[0]])
    if _is_list_of(parts, list):
        if len(set(map(len, parts))) > 1:
            raise DataError(f"its columns differ in length: {listing(map(len, parts))}.")
        return _from_rows(list(members), list(zip(*parts, strict=True)))
    if not _is_list_of(parts, dict):
        return [None], [members]
    if _is_by_row(members):
        return list(members), parts
    labels = list(dict.fromkeys(label for part in parts for label in part))
    limits.check_shape(len(labels), len(parts))
    return labels, [{name: part.get(row) for name, part in members.items()} for row in labels]


def _from_split(members: dict[str, Any]) -> tuple[list[Any], list[dict[str, Any]]]:
    if not isinstance(members["columns"], list):
        raise DataError(f"its 'columns' is not a list of names. {_SHAPES}")
    unnamed, records = _from_rows(members["columns"], members["data"])
    labels = members.get("index", unnamed)
    if not isinstance(labels, list) or len(labels) != len(records):
        raise DataError("its 'index' is not a list with a name for each row of its 'data'.")
    return labels, records


def _mark_index(records: Any, key: Any) -> None:
    """With orient="table", pandas writes an unnamed index as a field, which is no variable."""
    if key == ["index"] and _is_list_of(records, dict):
        for record in records:
            record["_row"] = record.pop("index", None)


def _is_by_row(members: dict[str, dict[str, Any]]) -> bool:
    """Whether an object of objects is keyed by row. pandas keys it by column unless told."""
    if all(key.isdigit() for key in next(iter(members.values()))):
        return False
    mixed = [
        len({isinstance(cell, str) for cell in part.values() if cell is not None}) > 1
        for part in members.values()
    ]
    if all(mixed) or list(members) == [str(row) for row in range(len(members))]:
        return True
    if len({isinstance(next(iter(part.values()), 0), str) for part in members.values()}) == 1:
        warn(f"Took the outer keys, {listing(members, 3)}, for the columns. {_SHAPES}")
    return False


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, kind) for v in value)


def _flattened(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
