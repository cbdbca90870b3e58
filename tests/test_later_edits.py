"""Editing a table after a call changes no fit or chart, however that is laid out again."""

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.data import snapshots
from mvgrammar.data.numeric import sharing
from tests.settings import charts
from tests.settings.charts import SIZES, table


def edit(value):
    """Change an argument in place."""
    if isinstance(value, pd.DataFrame | pd.Series):
        value.iloc[:] = value.iloc[::-1].to_numpy()
        value.index = value.index[::-1]
    elif isinstance(value, np.ndarray):
        value[:] = np.roll(value, 1, axis=0)
    else:
        value.clear()


def edit_cells(frame):
    """A cell at a time, as pandas then writes into the memory that it has."""
    for column in range(frame.shape[1]):
        for row in range(3):
            frame.iloc[row, column] = frame.iloc[row + 4, column]


def laid_out(chart):
    return mv.figure(chart, width="180mm").to_dict(validate=False)


def copy_nothing(monkeypatch):
    """Treat every table as one that is too large to copy."""
    for module in (snapshots, sharing):
        monkeypatch.setattr(module, "MOST_CELLS_COPIED", 0)


@pytest.mark.parametrize("name", [name for name in charts.CHARTS if name != "lazy"])
def test_a_chart_keeps_its_table(name):
    table.cache_clear()
    charts.fit.cache_clear()
    try:
        chart = charts.draw(name)
        before = laid_out(chart)
        for data in (table(), table(36), table(5100)):
            edit_cells(data)
        assert laid_out(chart) == before
    finally:
        table.cache_clear()
        charts.fit.cache_clear()


def test_a_heatmap_of_one_large_block_keeps_its_values(monkeypatch):
    copy_nothing(monkeypatch)
    data = pd.DataFrame(table()[SIZES].to_numpy())
    chart = mv.heatmap(data, numbers=True)
    before = laid_out(chart), chart.properties(width=200).to_dict(validate=False)
    edit_cells(data)
    assert (laid_out(chart), chart.properties(width=200).to_dict(validate=False)) == before


def weights():
    return np.arange(36.0) % 5 + 1


def numbers():
    return table()[SIZES].to_numpy(copy=True)


# A call, and all that it is given beside constants.
CALLS = {
    "bars": lambda: (
        lambda w, given: mv.bars(table(), "site", "kind", weights=w, given=given),
        [weights(), ["site"]],
    ),
    "mosaic": lambda: (
        lambda names, w: mv.mosaic(table(), names, weights=w),
        [["site", "kind"], pd.Series(weights())],
    ),
    "likert": lambda: (
        lambda names, levels, w: mv.likert(table(), names, levels=levels, weights=w),
        [["kind"], ["oak", "elm", "ash"], weights()],
    ),
    "plot": lambda: (
        lambda only, facet: mv.plot(
            table(), mv.Labels(only=only), x="length", y="mass", facet=facet
        ),
        [[1, 2], ["site"]],
    ),
    "pairs": lambda: (
        lambda data, lower: mv.pairs(data, lower=lower),
        [numbers()[:, :2], [mv.Points()]],
    ),
    "heatmap": lambda: (
        lambda data, kinds, track, text: mv.heatmap(
            data, row_annotations=kinds, right=mv.Track(track), cells=[mv.Tiles(), mv.Text(text)]
        ),
        [numbers(), table()[["kind"]].copy(), table()["mass"].copy(), pd.DataFrame(numbers())],
    ),
    "dendrogram": lambda: (
        lambda data, track: mv.dendrogram(mv.hclust(data), tracks=mv.Track(track)),
        [numbers(), table()["site"].copy()],
    ),
    "biplot": lambda: (
        lambda data, w, more: mv.biplot(mv.pca(data, weights=w).add_variables(more)),
        [numbers(), weights(), table()[["site"]].copy()],
    ),
    "ordination": lambda: (
        lambda rows, columns: mv.biplot(mv.ordination(rows, columns)),
        [numbers()[:, :2], np.array([[1.0, 0], [0.2, 1]])],
    ),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_chart_keeps_its_other_arguments(name):
    call, arguments = CALLS[name]()
    chart = call(*arguments)
    before = laid_out(chart)
    for argument in arguments:
        edit(argument)
    assert laid_out(chart) == before


FITS = {
    "pca": mv.pca,
    "svd": mv.svd,
    "ca": mv.ca,
    "famd": mv.famd,
    "mds": lambda data: mv.mds(data, method="classical"),
    "mca": lambda data: mv.mca(data, ["kind", "site"]),
    "lda": lambda data: mv.lda(data, "kind"),
    "regression": lambda data: mv.regression(data, SIZES[:2], ["mass", "kind"]),
    "cca": lambda data: mv.cca(data, SIZES, "kind"),
}


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("name", FITS)
def test_a_fit_keeps_its_table(name, large, monkeypatch):
    if large:
        copy_nothing(monkeypatch)
    data = table().copy()
    # A fit makes its tables when they are first asked for, so `fit` is not read before the edit.
    fit, untouched = FITS[name](data), FITS[name](table())
    edit_cells(data)
    for result in ("scores", "variance"):
        pd.testing.assert_frame_equal(getattr(fit, result), getattr(untouched, result))
