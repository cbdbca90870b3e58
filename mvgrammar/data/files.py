"""Reading a user's file."""

import os

import pandas as pd

from mvgrammar.data.errors import DataError


def read(path: str | os.PathLike[str]) -> pd.DataFrame:
    """Read a comma-separated file.

    Parameters
    ----------
    path
        The file.

    Returns
    -------
    pandas.DataFrame

    Examples
    --------
    >>> iris.to_csv(folder / "iris.csv", index=False)
    >>> mv.read(folder / "iris.csv").shape
    (150, 5)
    """
    try:
        with open(path, "rb") as file:
            return pd.read_csv(file)
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise DataError(f"Can't read {os.fspath(path)!r}: {reason}") from None
