"""Numbers read back from a drawn map, against the table in the user's units."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets
from tests.datasets import SPECIES
from tests.pictures import Picture, positions

# Each is free of the units of depth, and the last ones have it among their own columns.
FITS = {
    "hellinger": lambda t: mv.pca(t, SPECIES, transform="hellinger").add_variables("depth"),
    "unscaled": lambda t: mv.pca(t, SPECIES, scale=False).add_variables("depth"),
    "svd": lambda t: mv.svd(t, SPECIES).add_variables("depth"),
    "ca": lambda t: mv.ca(t, SPECIES).add_variables("depth"),
    "mds": lambda t: mv.mds(t, SPECIES, metric="braycurtis").add_variables(["depth", "sediment"]),
    "given": lambda t: mv.ordination(t[["a", "d", "c"]]).add_variables(t[["depth"]]),
    "rda": lambda t: mv.regression(
        t, SPECIES, ["pollution", "sediment"], scale=False
    ).add_variables("depth"),
    "cca": lambda t: mv.cca(t, SPECIES, ["depth", "pollution", "temperature"]),
    "pca": lambda t: mv.pca(t),
    "famd": lambda t: mv.famd(t, ["depth", "pollution", "temperature", "sediment"]),
    "lda": lambda t: mv.lda(t, "sediment", ["depth", "pollution", "temperature"]),
}
sites = datasets.sea_bed()


def drawn(name, table, *layers):
    fit = FITS[name](table)
    return Picture(mv.biplot(fit, mv.Points(), *layers, scaling="rows"), tooltips=True)


def number(text):
    return float(text.replace("−", "-").replace(",", ""))


def numbers_in(picture):
    return [text for text in picture.marks("text") if re.fullmatch(r"[−\d.,]+", text["text"])]


def plane(picture, name):
    """Depth as a function of the pixel, by least squares on the table and the drawn points."""
    points = positions([point for point in picture.points if "site" in point["tooltip"]])
    root = np.sqrt(sites[SPECIES].sum(axis=1).values if name in ("ca", "cca") else np.ones(30))
    design = np.column_stack([points, np.ones(30)])
    return np.linalg.lstsq(design * root[:, None], sites["depth"] * root, rcond=None)[0]


def tip(picture, name):
    [head] = [head for head in picture.arrowheads if head["tooltip"]["Variable"] == name]
    return head


@pytest.mark.parametrize("name", FITS)
def test_contours_and_axes_read_the_table_s_values_in_any_unit(name):
    layers = mv.Contours("depth"), mv.CalibratedAxes("depth"), mv.Arrows()
    pictures = {
        unit: drawn(name, sites.assign(depth=sites["depth"] * unit), *layers) for unit in (1, 1000)
    }
    for unit, picture in pictures.items():
        *slopes, at_zero = plane(picture, name)
        rules = [
            rule for rule in picture.marks("rule") if list(rule.get("tooltip", ())) == ["depth"]
        ]
        values = np.array([number(rule["tooltip"]["depth"]) for rule in rules]) / unit
        assert len(values) >= 4
        for ends in (positions(rules), positions(rules, "x2", "y2")):
            assert_allclose(ends @ slopes + at_zero, values, atol=0.01 * np.ptp(values))
        assert len({number(text["text"]) / unit for text in numbers_in(picture)} & set(values)) > 1

    plain, scaled = pictures.values()
    assert_allclose(
        *(p.to_data(p.points + p.arrowheads) for p in (plain, scaled)), rtol=0.02, atol=0.02
    )
    words = [{re.sub(r"^[−\d.,]+$", "", word) for word in p.words()} for p in (plain, scaled)]
    assert words[0] == words[1]


@pytest.mark.parametrize("name", ["hellinger", "ca", "mds", "given"])
def test_an_outside_arrow_reads_as_its_correlation_with_the_map(name):
    picture = drawn(name, sites, mv.Arrows(["depth"]))
    assert "Correlations (arrows)" in picture.words()
    top = min(text["y"] for text in numbers_in(picture))
    edge = [text for text in numbers_in(picture) if text["y"] == top]
    unit = np.polyfit([number(text["text"]) for text in edge], [text["x"] for text in edge], 1)[0]
    arrow = positions([tip(picture, "depth")])[0] - [picture.scale(c)[1] for c in "xy"]
    slopes = plane(picture, name)[:2]
    correlation = np.sqrt(FITS[name](sites).test_variables(sites[["depth"]])["r_squared"][0])
    assert_allclose(arrow / unit, correlation * slopes / np.linalg.norm(slopes), atol=0.01)


@pytest.mark.parametrize("scaling", ["rows", "columns"])
def test_a_fit_s_own_arrows_read_as_its_coordinates_beside_an_outside_one(scaling):
    fit = FITS["unscaled"](sites)
    picture = Picture(mv.biplot(fit, mv.Points(), mv.Arrows(), scaling=scaling), tooltips=True)
    rows, columns = fit.coordinates(scaling)
    assert_allclose(
        picture.to_data(picture.points), rows[["PC1", "PC2"]], atol=0.01 * rows["PC1"].std()
    )
    top = min(text["y"] for text in numbers_in(picture))
    edge = [text for text in numbers_in(picture) if text["y"] == top]
    line = np.polyfit([text["x"] for text in edge], [number(text["text"]) for text in edge], 1)
    readings = np.polyval(line, [tip(picture, name)["x"] for name in SPECIES])
    assert_allclose(readings, columns["PC1"][:5], atol=0.01 * columns["PC1"][:5].abs().max())
