"""Charts in a real browser: the Chromium on PATH, driven by Playwright."""

import os
import shutil
from contextlib import contextmanager

import pytest

import mvgrammar as mv

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]


@contextmanager
def chromium():
    """A browser. Without one the test is skipped, unless MVGRAMMAR_REQUIRE_ALL is set."""
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if path is None:
        stop = pytest.fail if os.environ.get("MVGRAMMAR_REQUIRE_ALL") else pytest.skip
        stop("no chromium on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield browser
        browser.close()


@contextmanager
def watched_page(browser, **options):
    """A page on which a console error, or a request that leaves the machine, fails the test."""
    page = browser.new_page(**{"viewport": {"width": 1400, "height": 1100}} | options)
    faults = []

    def refuse(route):
        faults.append(f"requested {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith(("file:", "http://127.0.0.1:")), refuse)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda m: m.type in ("error", "warning") and faults.append(m.text))
    yield page
    page.close()
    assert faults == []


def show(page, chart, folder):
    """Open a chart's saved HTML, drawn as SVG so that its marks can be found."""
    path = folder / "chart.html"
    mv.save(chart.properties(usermeta={"embedOptions": {"renderer": "svg"}}), path)
    page.goto(path.as_uri())
    page.wait_for_selector("svg.marks .role-mark > *", state="attached")
    return page


def attribute(page, selector, name):
    """One attribute of every matching element."""
    return page.eval_on_selector_all(selector, "(all, n) => all.map(e => e.getAttribute(n))", name)


def point_at(page, element):
    """Move the mouse to the middle of an element, whatever lies over it."""
    box = element.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def tooltip(page):
    """The tooltip that is showing, by title."""
    page.wait_for_selector("#vg-tooltip-element.visible")
    titles, values = (
        page.locator(f"#vg-tooltip-element td.{kind}").all_inner_texts()
        for kind in ("key", "value")
    )
    return {
        t.replace("\u2060", ""): v.replace("\u2060", "")
        for t, v in zip(titles, values, strict=True)
    }
