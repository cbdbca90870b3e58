"""The builder, on small examples of its own."""

import io
import json
import shutil

import pytest
from PIL import Image

from gallery import catalog, committed, running
from gallery.__main__ import main
from gallery.catalog import GalleryError
from tests.built_site import gallery

SCRIPT = '''"""A title

Read it so.

Data: made up.
"""

import pandas as pd

import mvgrammar as mv

'''
GOOD = """\
table = pd.DataFrame({"a": [1, 2, 4, None], "b": [-2, 1.25, 1 / 3, 0]}, index=list("wxyz"))
chart = mv.scree(mv.pca(table))"""


def write(folder, **scripts):
    (folder / "pca").mkdir(exist_ok=True)
    for name, code in scripts.items():
        (folder / "pca" / f"{name}.py").write_text(SCRIPT + code)
    return {example.name: example for example in catalog.examples(folder)}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    faulty = {"wrong": "mv.pca(3)", "idle": "table = 1", "homely": "open('README.md')"}
    examples = write(folder, good=GOOD, **faulty)
    faults = dict(running.run_all(list(examples.values()), folder / "files"))
    return examples, {example.name: fault for example, fault in faults.items()}, folder / "files"


@pytest.mark.slow
def test_a_script_describes_its_example(run):
    good = run[0]["good"]
    assert (good.title, good.reading, good.credit) == ("A title", "Read it so.", "made up.")
    assert good.code == f"import pandas as pd\n\nimport mvgrammar as mv\n\n{GOOD}"
    assert good.uses == ("scree", "pca")


def test_a_malformed_example_is_named(tmp_path):
    write(tmp_path, one="")
    (tmp_path / "pca" / "two.py").write_text('"""Only a title"""')
    with pytest.raises(GalleryError, match=r"two\.py: the docstring"):
        catalog.examples(tmp_path)
    shutil.copytree(tmp_path / "pca", tmp_path / "pairs")
    with pytest.raises(GalleryError, match="2 examples are named one"):
        catalog.examples(tmp_path)


@pytest.mark.slow
def test_a_failure_is_explained_and_stops_no_other_example(run):
    examples, faults, files = run
    assert faults["good"] is None
    assert "wrong.py" in faults["wrong"]
    assert "must set `chart`" in faults["idle"]
    assert running.facts_of(examples["wrong"], files) is None


@pytest.mark.slow
def test_an_example_cannot_lean_on_the_projects_files(run):
    assert "FileNotFoundError" in run[1]["homely"]


@pytest.mark.slow
def test_a_crash_is_laid_to_the_example_that_caused_it(tmp_path):
    examples = write(tmp_path, crash="import os; os._exit(1)", good=GOOD)
    faults = dict(running.run_all(list(examples.values()), tmp_path / "files"))
    assert faults == {examples["crash"]: "Python crashed.", examples["good"]: None}


@pytest.mark.slow
def test_a_run_keeps_the_tables_head_and_the_warnings(run):
    facts = running.facts_of(run[0]["good"], run[2])
    assert facts.header == ["", "a", "b"]
    assert facts.head[0] == ["w", "1", "−2.000"]
    assert facts.head[3] == ["z", "(missing)", "0.000"]
    assert "1 of 4 rows" in facts.data_warnings[0]


@pytest.mark.slow
def test_kept_files_are_rewritten_only_when_they_really_change(run, tmp_path):
    def update():
        return [p.name for p in committed.update([run[0]["good"]], {"good"}, run[2], tmp_path)]

    spec, picture = tmp_path / "specs/good.json", tmp_path / "docs/images/good.png"
    assert update() == ["good.json", "good.png"]
    assert Image.open(io.BytesIO(picture.read_bytes())).mode == "P"
    assert update() == []
    kept = json.loads(spec.read_bytes())
    spec.write_text(json.dumps(kept | {"width": kept["width"] + 1e-9}))
    assert update() == []
    spec.write_text(json.dumps(kept | {"width": 99}))
    assert update() == ["good.json"]
    Image.new("RGB", (5, 5)).save(picture)
    assert update() == ["good.png"]
    assert list(committed.prune({"good"}, set(), tmp_path)) == [picture]
    assert list(committed.prune(set(), set(), tmp_path)) == [spec]


def test_one_example_is_rebuilt_alone(build, tmp_path):
    def written():
        return {path.name: path.stat().st_mtime_ns for path in site.glob("files/*.png")}

    site = shutil.copytree(build.site, tmp_path / "site")
    before = written()
    assert "[ 1/1] cars-biplot" in gallery("cars-biplot", "--into", site).stdout
    assert {name for name, _ in written().items() ^ before.items()} == {"cars-biplot.png"}
    assert (site / "index.html").read_bytes() == (build.site / "index.html").read_bytes()


def test_the_command_names_mistakes(tmp_path, capsys):
    assert main(["cars-biplt", "--into", str(tmp_path)]) == 2
    assert "Did you mean 'cars-biplot'?" in capsys.readouterr().err
    (tmp_path / "docs").mkdir()
    assert main(["--into", str(tmp_path)]) == 2
    assert "holds other files" in capsys.readouterr().err
    assert (tmp_path / "docs").exists()
