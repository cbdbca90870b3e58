import subprocess
import sys

import pytest

import mvgrammar as mv


@pytest.mark.parametrize("name", mv.__all__)
def test_every_public_name_has_a_docstring_with_an_example(name):
    assert ">>>" in getattr(mv, name).__doc__


@pytest.mark.slow
def test_an_analysis_imports_nothing_heavy():
    code = "import sys, mvgrammar as mv; mv.pca([[1, 2], [2, 1], [0, 0]]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"altair", "scipy", "vl_convert", "openTSNE"} & set(loaded) == set()
