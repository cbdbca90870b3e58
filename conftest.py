"""The names that the docstrings' examples may use."""

import pytest

import mvgrammar
from tests import datasets


@pytest.fixture(autouse=True)
def _doctest_names(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        folder = request.getfixturevalue("tmp_path")
        doctest_namespace.update(mv=mvgrammar, iris=datasets.iris(), folder=folder)
