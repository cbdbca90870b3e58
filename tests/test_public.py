import subprocess
import sys

import pytest

import mvgrammar as mv
from tests.settings.charts import table


@pytest.mark.parametrize("name", mv.__all__)
def test_every_public_name_has_a_docstring_with_an_example(name):
    assert ">>>" in getattr(mv, name).__doc__


@pytest.mark.slow
def test_an_analysis_imports_nothing_heavy():
    code = "import sys, mvgrammar as mv; mv.pca([[1, 2], [2, 1], [0, 0]]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"altair", "scipy", "vl_convert", "openTSNE"} & set(loaded) == set()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        *(
            (lambda t, own=own: own(t, scale="no"), "scale='no' must be True or False")
            for own in (mv.pca, mv.mds, mv.tsne, mv.hclust)
        ),
        (lambda t: mv.regression(t, "mass", "length", scale="no"), "must be True or False"),
        (lambda t: mv.heatmap(t, optimal_order="no"), "must be True or False"),
        (lambda t: mv.Plane(residuals="no"), "must be True or False"),
        (lambda t: mv.save("a.pdf", mv.bars(t, "kind")), r"save\(chart, path\)"),
        (lambda t: mv.permanova(t, "kind + site"), r"by=\['kind', 'site'\]"),
        (lambda t: mv.biplot(mv.pca(t), test=0.01), "must be a table from permanova"),
    ],
)
def test_a_newcomers_slip_is_named(call, message):
    with pytest.raises(mv.DataError, match=message):
        call(table())
