"""Writing a file so that it is never left half written."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mvgrammar.data.errors import DataError, quote


@contextmanager
def drafting(path: Path) -> Iterator[Path]:
    """A name beside `path` to write to. Its file takes the place of `path` if all goes well."""
    target = path.resolve()
    if not target.parent.is_dir():
        raise DataError(f"Can't write {quote(os.fspath(path))}: its folder doesn't exist.")
    # Replacing a file takes only the right to write to its folder.
    if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "The file is read-only", os.fspath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
