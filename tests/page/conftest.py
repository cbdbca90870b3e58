from functools import partial

import pytest

from tests.browser import PHONE, watched_page
from tests.page import live


@pytest.fixture
def phone(browser):
    with watched_page(browser, **PHONE | {"viewport": live.UPRIGHT}) as page:
        yield page


@pytest.fixture
def draw(tmp_path):
    return partial(live.draw, folder=tmp_path)


@pytest.fixture(params=["svg", "canvas from npm"])
def draw_both_ways(request, draw):
    renderer, _, npm = request.param.partition(" ")
    return partial(draw, renderer=renderer, npm=bool(npm))
