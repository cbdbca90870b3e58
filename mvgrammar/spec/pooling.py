"""Several specs that draw the same data, with each column of their tables stored once."""

import json
from typing import Any

from mvgrammar.data.arrays import Json


class Pool:
    """In a `packed` spec, a table is {"$columns": {field: its place among the `columns`}}."""

    def __init__(self) -> None:
        self.columns: list[list[Any]] = []
        self._places: dict[str, int] = {}

    def packed(self, node: Any) -> Any:
        if isinstance(node, list):
            return [self.packed(child) for child in node]
        if not isinstance(node, dict):
            return node
        return {key: self._child(key, child) for key, child in node.items()}

    def _child(self, key: str, node: Any) -> Any:
        if key == "datasets" and isinstance(node, dict):
            return {name: self._table(rows) for name, rows in node.items()}
        return self._table(node) if key == "values" else self.packed(node)

    def _table(self, rows: Any) -> Any:
        """A null stands for a field that a row lacks, so a table with nulls stays as it is."""
        if not isinstance(rows, list) or not rows or not all(map(_is_plain_row, rows)):
            return rows
        fields = dict.fromkeys(field for row in rows for field in row)
        places: Json = {field: self._place([row.get(field) for row in rows]) for field in fields}
        return {"$columns": places} if places else rows

    def _place(self, cells: list[Any]) -> int:
        place = self._places.setdefault(json.dumps(cells), len(self.columns))
        if place == len(self.columns):
            self.columns.append(cells)
        return place


def _is_plain_row(row: Any) -> bool:
    return isinstance(row, dict) and None not in row.values()
