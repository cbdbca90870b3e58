import ast
import inspect
import subprocess
import sys

import pytest

import mvgrammar as mv


@pytest.mark.parametrize("name", mv.__all__)
def test_every_public_name_has_a_docstring_with_an_example(name):
    assert ">>>" in getattr(mv, name).__doc__


def test_type_checkers_see_the_same_names():
    imports = [
        n for n in ast.walk(ast.parse(inspect.getsource(mv))) if isinstance(n, ast.ImportFrom)
    ]
    seen = {name.asname: node.module for node in imports for name in node.names}
    assert seen == {name: f"mvgrammar.{home}" for name, home in mv._HOMES.items()}


@pytest.mark.slow
def test_an_analysis_imports_nothing_heavy():
    code = "import sys, mvgrammar as mv; mv.pca([[1, 2], [2, 1], [0, 0]]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"altair", "scipy", "vl_convert", "openTSNE"} & set(loaded) == set()
