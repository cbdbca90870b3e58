"""The optional readers, kept at arm's length: on a damaged file, compiled code may crash."""

import os
import pickle
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from mvgrammar.data.errors import DataError
from mvgrammar.data.files import worker

# For each of the worker's jobs, the module that it needs and the extra that installs it.
_NEEDS = {"sheets": ("python_calamine", "spreadsheets"), "dataset": ("pyreadstat", "statistics")}


def isolated(job: str, kind: str, content: bytes, *arguments: Any) -> Any:
    """What a function of `worker` gives for this content. Messages call the file `kind`."""
    module, extra = _NEEDS[job]
    if find_spec(module) is None:
        raise DataError(
            f'the {kind} needs an optional reader. Install it: pip install "mvgrammar[{extra}]".'
        )
    try:
        with TemporaryDirectory() as folder:
            path, answer = Path(folder, "file"), Path(folder, "answer")
            path.write_bytes(content)
            # Without -P, the script's neighbours would hide modules such as `numbers`.
            process = subprocess.run(
                [sys.executable, "-P", worker.__file__, path, answer],
                input=pickle.dumps((sys.path, job, arguments)),
                capture_output=True,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each would reserve memory
            )
            crash = None, "its reader crashed, or ran out of memory or time"
            result, fault = crash if process.returncode else pickle.loads(answer.read_bytes())
    except OSError as error:
        raise DataError(f"the reader of the {kind} couldn't be run ({error}).") from None
    if fault is None:
        return result
    if "password" in fault:
        raise DataError(f"the {kind} has a password. Save it without one.")
    if job == "dataset" and any(word in fault for word in ("encoding", "decode", "character set")):
        raise DataError(
            f"the {kind} has text that can't be decoded ({fault}). "
            "Name the encoding, as in encoding='cp1252'."
        )
    raise DataError(f"the {kind} is damaged or cut short ({fault}). Save it again.")
