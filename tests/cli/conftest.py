import shlex
from dataclasses import dataclass

import pytest

from mvgrammar.cli import main
from tests import datasets


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """`run("pca iris.csv")` runs a command in a folder of real tables."""
    monkeypatch.chdir(tmp_path)
    datasets.iris().to_csv("iris.csv", index=False)
    datasets.cars().to_csv("cars.csv", index=False)
    datasets.mtcars().to_csv("mtcars.csv")
    for name, source in {"author": "author", "jobs": "gss_happiness_job"}.items():
        datasets.published(source).to_csv(f"{name}.csv", index=False)

    def run(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
