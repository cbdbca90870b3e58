"""How large a file may be."""

from mvgrammar.data.errors import DataError

MOST_BYTES = 1_000_000_000
# JSON takes about ten times its size once it is parsed.
MOST_JSON_BYTES = 250_000_000
MOST_CELLS = 200_000_000
MOST_COLUMNS = 200_000

_WAY_OUT = "Keep fewer rows or columns, or load it with Polars or pandas and pass the table."


def check_bytes(size: int, state: str = "", most: int | None = None) -> None:
    most = most or MOST_BYTES
    if size > most:
        raise DataError(f"it is over the limit of {most / 1e6:,.0f} MB{state}. {_WAY_OUT}")


def check_shape(rows: int, columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise DataError(f"it is over the limit of {MOST_COLUMNS:,} columns. {_WAY_OUT}")
    if rows * columns > MOST_CELLS:
        raise DataError(
            f"{rows:,} rows by {columns:,} columns are over the limit of {MOST_CELLS:,} cells. "
            + _WAY_OUT
        )
