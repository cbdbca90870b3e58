"""Pictures for a journal's page: our side of each race, and the peer's."""

import io
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import mvgrammar as mv
from benchmarks.inputs import measurements

_HERE = Path(__file__).parent
_INCHES = 180 / 25.4, 117 / 25.4


def in_five_groups(rows: int) -> pd.DataFrame:
    groups = pd.Categorical.from_codes(np.arange(rows) % 5, list("abcde"))
    return measurements(rows, 2, 5).assign(group=groups)


def our_scatter(dpi: int, data: pd.DataFrame) -> bytes:
    from mvgrammar.export import contents

    chart = mv.plot(data, mv.Points(), x="v0", y="v1", color="group", width="180mm")
    return contents(chart, ".png", dpi=dpi)


def seaborn_scatter(dpi: int, data: pd.DataFrame) -> bytes:
    import seaborn
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=_INCHES)
    seaborn.scatterplot(data, x="v0", y="v1", hue="group", s=6, linewidth=0, ax=axes)
    # The search for the legend's best place would take most of its time.
    seaborn.move_legend(axes, "upper right")
    figure.savefig(file := io.BytesIO(), format="png", dpi=dpi)
    pyplot.close(figure)
    return file.getvalue()


def named(rows: int) -> pd.DataFrame:
    return measurements(rows, 2).rename(index="gene {}".format)


def labelled(data: pd.DataFrame) -> Any:
    return mv.plot(data, mv.Points(), mv.Labels(), x="v0", y="v1", width="180mm")


def unlabelled(data: pd.DataFrame) -> Any:
    return mv.plot(data, mv.Points(), x="v0", y="v1", width="180mm")


def has_r() -> bool:
    check = ["Rscript", "-e", 'find.package(c("factoextra", "patchwork"))']
    if shutil.which("Rscript") is None:
        return False
    return subprocess.run(check, capture_output=True, check=False).returncode == 0


def our_four_panels(csv: bytes) -> list[float]:
    return _shares_drawn([sys.executable, _HERE / "four_panels.py"], csv)


def r_four_panels(csv: bytes) -> list[float]:
    return _shares_drawn(["Rscript", _HERE / "four_panels.R"], csv)


def _shares_drawn(command: list[str | Path], csv: bytes) -> list[float]:
    """Run a script that draws a table as a PDF, and prints its components' shares of variance."""
    with tempfile.TemporaryDirectory() as folder:
        table, figure = Path(folder, "table.csv"), Path(folder, "figure.pdf")
        table.write_bytes(csv)
        output = subprocess.check_output([*command, table, figure], text=True, cwd=folder)
        assert figure.stat().st_size > 10_000, "the picture is blank"
    return [float(word) for word in output.split()]
