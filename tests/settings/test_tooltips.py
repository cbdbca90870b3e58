"""What a chart's tooltips show, and so what its spec publishes."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests.engines import in_duckdb
from tests.pictures import Picture
from tests.settings.charts import CHARTS, SIZES, draw, table

XY = {"x": "length", "y": "mass"}


def patients(rows=36):
    """With names, and a column that is not for the public."""
    names = [f"name{k}" for k in range(rows)]
    return table(rows).assign(name=names, illness=np.resize(["gout", "mumps"], rows))


def dots(data, **options):
    return mv.biplot(mv.pca(data), mv.Points(), **options)


OF_ROWS = {
    "plot": lambda **o: mv.plot(patients(), mv.Points(), **XY, **o),
    "raster": lambda **o: mv.plot(patients(5100), mv.Points(), **XY, **o),
    "pairs": lambda **o: mv.pairs(patients(), SIZES[:2], **o),
    "map": lambda **o: dots(patients(), **o),
    "zooming": lambda **o: mv.biplot(mv.pca(patients(300)), **o).interactive(),
    "lazy": lambda **o: dots(in_duckdb(patients(5100)), **o),
    "turning": lambda **o: dots(patients(), components=(1, 2, 3), **o),
    "parallel": lambda **o: mv.parallel_coordinates(patients(), **o),
    "link": lambda **o: mv.link(dots(patients(), **o), dots(patients(), components=(1, 3), **o)),
}
# These write each row's name beside it.
NAMING = {
    "heatmap": lambda **o: mv.heatmap(patients(), **o),
    "dendrogram": lambda **o: mv.dendrogram(mv.hclust(patients()), **o),
    "composition": lambda **o: mv.composition(patients(), **o),
}


def spec_of(chart):
    return json.dumps(chart.to_dict(validate=False))


def first_tooltip(chart):
    return Picture(chart, tooltips=True).points[0]["tooltip"]


@pytest.mark.parametrize("name", OF_ROWS | NAMING)
def test_a_chart_publishes_only_the_columns_asked_for(name):
    spec = spec_of((OF_ROWS | NAMING)[name](tooltip="site"))
    assert "north" in spec
    assert "gout" not in spec
    assert ("name1" in spec) == (name in NAMING)


@pytest.mark.parametrize("name", [name for name in CHARTS if name not in ("link", "figure")])
def test_any_chart_can_have_no_tooltips(name):
    assert '"tooltip": [' not in spec_of(draw(name, tooltip=False))


def test_the_columns_come_in_the_order_asked_and_may_be_components():
    data = patients()
    shown = first_tooltip(dots(data, tooltip=["illness", "PC1", "name"]))
    [illness, component, name] = shown
    assert (shown[illness], shown[name]) == ("gout", "name0")
    assert component.startswith("PC1 (")
    score = mv.pca(data).scores["PC1"].iloc[0]
    assert float(shown[component].replace("−", "-")) == pytest.approx(score, abs=0.002)


def test_a_maps_rows_are_drawn_from_fields_named_as_its_components():
    spec = dots(patients()).to_dict(validate=False)
    [rows] = (rows for rows in spec["datasets"].values() if len(rows) == 36)
    assert set(rows[0]) == {"_row", "PC1", "PC2", *patients()}
    assert json.dumps(spec).count('"field": "PC1"') == 2


def test_a_tooltip_names_a_column_as_its_axis_does():
    scales = {"mass": mv.Scale(title="Mass (kg)")}
    assert "Mass (kg)" in first_tooltip(mv.plot(table(), mv.Points(), **XY, scales=scales))


def test_typed_numbers_stay_whole_and_computed_ones_are_rounded():
    steps = np.array([1, 2, 4]) / 3
    data = pd.DataFrame(
        {
            "length": [1, 2, 3],
            "mass": [3, 1, 2],
            "typed": [0.123456, 2.5, 7],
            "ratio": steps,
            "longitude": 13 + steps / 1000,
            "income": 1e6 * steps,
        }
    )
    shown = first_tooltip(mv.plot(data, mv.Points(), **XY))
    numbers = [shown[name] for name in ("typed", "ratio", "longitude", "income")]
    assert numbers == ["0.123456", "0.3333", "13.000333", "333333"]


def test_a_wrong_column_is_refused():
    with pytest.raises(mv.DataError, match=r"tooltip='ilness' is not a column.*illness"):
        dots(patients(), tooltip="ilness")
    with pytest.raises(mv.DataError, match="draws no single rows"):
        mv.mosaic(patients(), ["site", "kind"], tooltip="name")


@pytest.mark.parametrize("rows", [36, 900])
def test_a_heatmap_that_shows_no_names_holds_none(rows):
    spec = spec_of(mv.heatmap(patients(rows), scale=True, row_labels=[], tooltip="site"))
    assert "north" in spec
    assert "name1" not in spec


def test_names_that_find_no_room_are_not_kept_for_a_zoom():
    chart = mv.biplot(mv.pca(patients()), tooltip="site", width=120, height=120).interactive()
    held = set(re.findall(r"name\d+", spec_of(chart)))
    assert 0 < len(held) < 36
    assert f"{len(held) + len(SIZES)} of {36 + len(SIZES)} labels fit" in spec_of(chart)
