"""One run of the gallery's examples, for the tests that need it."""

import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from tests.datasets import ROOT

PATIENCE = 1200  # seconds


@dataclass(frozen=True)
class Build:
    site: Path
    status: int
    output: str

    @property
    def files(self):
        return self.site / "files"


def gallery(*arguments):
    """Run the gallery's command."""
    command = [sys.executable, "-m", "gallery", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=PATIENCE)


def once(folder):
    """Whoever makes the folder builds in it. The others wait, as the build takes every core."""
    site, log, draft = folder / "site", folder / "log", folder / "draft"
    try:
        folder.mkdir()
    except FileExistsError:
        deadline = time.monotonic() + PATIENCE
        while not log.exists() and time.monotonic() < deadline:
            time.sleep(0.2)
    else:
        run = gallery("--into", site)
        draft.write_text(f"{run.returncode}\n{run.stdout}{run.stderr}", "utf-8")
        draft.rename(log)
    status, _, output = log.read_text("utf-8").partition("\n")
    return Build(site, int(status), output)
