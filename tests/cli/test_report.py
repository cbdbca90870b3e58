import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from mvgrammar.cli.report import report_of
from tests import datasets

pytestmark = pytest.mark.filterwarnings("ignore::mvgrammar.DataWarning")
NUMERIC = ["pairs", "correlation_heatmap", "biplot", "scree"]


def with_groups(table):
    return table.assign(wide=table["sepalWidth"] > 3, long=table["sepalLength"] > 6)


@pytest.mark.parametrize(
    ("table", "views"),
    [
        (datasets.iris(), [*NUMERIC, "bars"]),
        (with_groups(datasets.iris()).iloc[:, 2:], ["pairs", "alluvial"]),
        (datasets.iris().iloc[:, 3:], ["plot", "bars"]),
        (datasets.published("gss_happiness_job"), ["mosaic"]),
        (pd.DataFrame({"name": ["a", "b", "c"]}), []),
    ],
)
def test_the_views_suit_the_table(table, views):
    assert [view.command for view in report_of(table, {}).views] == views


def test_a_column_of_counts_weighs_the_rows():
    report = report_of(datasets.published("gss_happiness_job"), {})
    assert report.views[0].options["weights"] == "respondents"
    assert "counts" in dict(report.left_out)["respondents"]


def test_what_is_left_out_has_its_reason():
    table = datasets.mtcars().assign(
        id=np.arange(32) * 3,
        one=1,
        year=[1973, 1974] * 16,
        none=np.nan,
        rare=[1, 2] + [np.nan] * 30,
        many=[*"abcdefghijklmnop"] * 2,
    )
    report = report_of(table, {})
    reasons = dict(report.left_out)
    expected = {
        "id": "number the rows",
        "year": "years",
        "one": "one value",
        "none": "empty",
        "rare": "94%",
        "many": "16 levels",
        "Pairs": "'qsec'",
        "Mosaic": "needs two columns",
    }
    assert {what: why for what, why in expected.items() if why in reasons[what]} == expected
    assert report.views[2].options["columns"] == list(datasets.mtcars())


def test_the_page_draws_offline_and_users_text_stays_text(run, page):
    markup = "</script><b>$title</b>"
    table = datasets.cars().rename(columns={"Origin": markup, "Year": f"{markup}!"})
    Path("odd.csv").write_text(f"{markup}\n" + table.to_csv(index=False))
    assert run(f"report odd.csv --title {shlex.quote(markup)} -o report.html").status == 0
    assert Path("report.html").read_text("utf-8").count("window.vegaEmbed ||") == 1

    page.goto(Path("report.html").resolve().as_uri())
    for view in [*NUMERIC, "bars"]:
        page.wait_for_selector(f"#{view} .marks")
    assert (page.title(), page.locator("b").count()) == (markup, 0)
    assert "line 2 for the header" in page.inner_text("header .remark")
    assert "14 of 406 rows" in page.inner_text("#biplot .remark")
    assert f"{markup}!" in page.inner_text("#left-out")
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 400


@pytest.mark.slow
def test_the_commands_on_the_page_run(run):
    lines = re.findall("<code>mvgrammar (.*?)</code>", run("report iris.csv").out)
    assert len(lines) == 5
    assert [run(line.replace(".png", ".json")).status for line in lines] == [0] * 5


def test_sampling_weights_weigh_every_view_and_are_no_variable():
    table = datasets.iris().assign(half=["a", "b"] * 75, w=np.linspace(0.2, 3, 150))
    report = report_of(table, {"weights": "w"})
    assert [view.command for view in report.views] == [*NUMERIC, "mosaic"]
    for view in report.views:
        assert "w" not in view.options["columns"]
        assert "Weighted; unweighted n = 150" in view.chart.description, view.command
    assert "Rao" in report.views[-1].chart.description
