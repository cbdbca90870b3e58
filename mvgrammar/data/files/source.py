"""A file's bytes, decompressed and within the limit."""

import bz2
import gzip
import io
import lzma
import os
import re
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from mvgrammar.data.errors import DataError, suggest
from mvgrammar.data.files.limits import check_bytes

_BLOCK = 1 << 25
_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}


def name_of(path: object) -> str:
    """What messages call the file."""
    if isinstance(path, str | os.PathLike):
        return os.fsdecode(path)
    if not hasattr(path, "read"):
        raise DataError(f"path must be a file's name or an open file, not {type(path).__name__}.")
    name = getattr(path, "name", None)
    return name if isinstance(name, str) else "<stream>"


def content_of(path: str | os.PathLike[str] | IO[Any]) -> bytes:
    try:
        if isinstance(path, str | os.PathLike):
            with open(os.path.expanduser(path), "rb") as file:
                check_bytes(os.fstat(file.fileno()).st_size)
                content = _whole(file)
        else:
            content = _whole(path)
    except FileNotFoundError:
        raise DataError(f"there is no such file. {_instead(name_of(path))}".strip()) from None
    except DataError:
        raise
    except (OSError, ValueError) as error:
        raise DataError(f"{getattr(error, 'strerror', None) or error}.") from None
    return _unpacked(content)


def _instead(name: str) -> str:
    if "://" in name:
        return "Download it first: nothing is read from the network."
    try:
        nearest = suggest(Path(name).name, sorted(os.listdir(Path(name).parent)))
    except OSError:
        return ""
    return nearest if nearest.startswith("Did") else ""


def _blocks(file: IO[Any], state: str = "") -> Iterator[bytes]:
    size = 0
    while block := file.read(_BLOCK):
        size += len(block)
        check_bytes(size, state)
        yield block.encode() if isinstance(block, str) else block


def _whole(file: IO[Any]) -> bytes:
    blocks = _blocks(file)
    whole = io.BytesIO(next(blocks, b""))  # most files are one block, which is then not copied
    whole.seek(0, io.SEEK_END)
    whole.writelines(blocks)
    return whole.getvalue()


def _unpacked(content: bytes) -> bytes:
    unpack = next((how for start, how in _UNPACKERS.items() if re.match(start, content)), None)
    if unpack is None:
        return content
    try:
        # The size that an archive declares can't be trusted, so measure it, keeping nothing.
        with unpack(io.BytesIO(content)) as file:
            for _ in _blocks(file, " once decompressed"):
                pass
        with unpack(io.BytesIO(content)) as file:
            return _whole(file)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise DataError(f"it is compressed, and damaged or cut short ({error}).") from None
