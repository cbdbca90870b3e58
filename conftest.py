"""The names that the docstrings' examples may use, and how tests are named."""

from collections import defaultdict
from itertools import count

import pytest

import mvgrammar
from tests import datasets


@pytest.fixture(autouse=True)
def _doctest_names(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        folder = request.getfixturevalue("tmp_path")
        doctest_namespace.update(mv=mvgrammar, iris=datasets.iris(), folder=folder)


@pytest.fixture(autouse=True)
def _no_defaults_left():
    yield
    mvgrammar.defaults()


def pytest_addoption(parser):
    parser.addoption("--every", type=int, default=1, help="of each test's cases, run every Nth")


def pytest_collection_modifyitems(config, items):
    """Whatever needs a browser, Spark or the built gallery is slow, and not for `make quick`."""
    cases = defaultdict(count)
    for item in items:
        needs = {"browser", "build"} & set(getattr(item, "fixturenames", ()))
        if needs or item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.slow)
    every = config.getoption("every")
    items[:] = [item for item in items if next(cases[item.nodeid.partition("[")[0]]) % every == 0]


def pytest_make_parametrize_id(val, argname):
    """Bytes can hold a time, as gzip's do, and parallel workers must agree on the tests' names."""
    return argname if isinstance(val, bytes) else None
