"""The names that the docstrings' examples may use, and how tests are named."""

import pytest

import mvgrammar
from tests import datasets


@pytest.fixture(autouse=True)
def _doctest_names(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        folder = request.getfixturevalue("tmp_path")
        doctest_namespace.update(mv=mvgrammar, iris=datasets.iris(), folder=folder)


def pytest_make_parametrize_id(val, argname):
    """Bytes can hold a time, as gzip's do, and parallel workers must agree on the tests' names."""
    return argname if isinstance(val, bytes) else None
