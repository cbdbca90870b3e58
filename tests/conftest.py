import os
from functools import partial

import pytest

from tests import browser as browsing
from tests import built_site


@pytest.fixture(scope="module")
def browser():
    with browsing.chromium() as running:
        yield running


@pytest.fixture
def page(browser):
    with browsing.watched_page(browser) as watched:
        yield watched


@pytest.fixture
def phone(browser):
    with browsing.watched_page(browser, **browsing.PHONE) as watched:
        yield watched


@pytest.fixture
def show(page, tmp_path):
    """`show(chart)` opens a chart in the browser and returns the page."""
    return partial(browsing.show, page, folder=tmp_path)


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """The gallery, built once for all the tests, and for all of pytest-xdist's workers."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    return built_site.once(shared / "gallery")
