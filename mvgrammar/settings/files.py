"""Style files: a style and scales in TOML."""

import os
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from mvgrammar.data.errors import DataError, quote, suggest
from mvgrammar.settings.scale import Scale
from mvgrammar.settings.style import Style

VERSION = 1


def read_settings(path: str | os.PathLike[str]) -> tuple[Style, dict[str, Scale]]:
    where = f"The style file {quote(Path(path).name)}"
    try:
        content = Path(path).read_bytes()
        wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
        return _settings(tomllib.loads(content.decode("utf-16" if wide else "utf-8-sig")))
    except OSError as error:
        raise DataError(f"{where} can't be read: {error.strerror}.") from None
    except (UnicodeDecodeError, tomllib.TOMLDecodeError) as error:
        raise DataError(f"{where} is not TOML in UTF-8: {error}.") from None
    except DataError as error:
        raise DataError(f"{where}: {error}") from None


def _settings(document: dict[str, Any]) -> tuple[Style, dict[str, Scale]]:
    if (version := document.get("version", VERSION)) != VERSION:
        raise DataError(f"version={quote(version)} is not {VERSION}. Upgrade mvgrammar to read it.")
    if loose := [key for key in document if key in vars(Style())]:
        raise DataError(f"{quote(loose[0])} must stand under [style].")
    _table(document, "the file", ("version", "style", "scales"))
    style = _table(document.get("style", {}), "[style]", vars(Style()))
    # TOML has no None.
    if style.get("legend") in (False, "none"):
        style["legend"] = None
    scales = {
        name: Scale(**_table(fields, f"[scales.{name}]", vars(Scale())))
        for name, fields in _table(document.get("scales", {}), "[scales]").items()
    }
    return Style(**style), scales


def _table(table: object, where: str, keys: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise DataError(f"{where} must be a table, not {quote(table)}.")
    for key in table:
        if keys is not None and key not in keys:
            raise DataError(f"{quote(key)} is not a key of {where}. {suggest(key, keys)}")
    return table
