from functools import partial

import pytest

from tests import browser as browsing


@pytest.fixture(scope="module")
def browser():
    with browsing.chromium() as running:
        yield running


@pytest.fixture
def page(browser):
    with browsing.watched_page(browser) as watched:
        yield watched


@pytest.fixture
def show(page, tmp_path):
    """`show(chart)` opens a chart in the browser and returns the page."""
    return partial(browsing.show, page, folder=tmp_path)
