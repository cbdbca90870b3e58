"""Charts in a real browser: the Chromium on PATH, driven by Playwright."""

import os
import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

import mvgrammar as mv
from tests.datasets import ROOT

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}
# Where `make test` has npm put vega, vega-lite, vega-embed and axe-core.
NPM = ROOT / ".venv" / "npm" / "node_modules"


def absent(reason):
    """Skip a test for want of a tool, or fail it if MVGRAMMAR_REQUIRE_ALL is set."""
    (pytest.fail if os.environ.get("MVGRAMMAR_REQUIRE_ALL") else pytest.skip)(reason)


def from_npm(package, script=None):
    """A package's script for browsers, as npm has it."""
    path = NPM / package / (script or f"build/{package}.min.js")
    if not path.exists():
        absent(f"no {package} from npm, which `make test` installs where there is npm")
    return path


@contextmanager
def chromium():
    """A browser. Without one the test is skipped, unless MVGRAMMAR_REQUIRE_ALL is set."""
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if path is None:
        absent("no chromium on PATH")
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
    assert faults == [], faults


@contextmanager
def served(folder, headers=None):
    """The address of a web server for a folder, on this machine."""

    class Handler(SimpleHTTPRequestHandler):
        def do_GET(self):
            if self.path != "/favicon.ico":
                return super().do_GET()
            self.send_response(204)
            self.end_headers()

        def end_headers(self):
            for header in (headers or {}).items():
                self.send_header(*header)
            super().end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def show(page, chart, folder):
    """Open a chart's saved HTML, drawn as SVG so that its marks can be found."""
    path = folder / "chart.html"
    as_svg = chart.properties(usermeta={"embedOptions": {"renderer": "svg"}})
    path.write_text(mv.to_html(as_svg, narrow=False), "utf-8")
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


def swipe(page, start, end):
    """Draw a finger from one pixel to another."""
    session = page.context.new_cdp_session(page)
    path = [{"x": x, "y": y} for x, y in np.linspace(start, end, 12).tolist()]
    moves = [("touchMove", [at]) for at in path[1:]]
    for kind, at in [("touchStart", path[:1]), *moves, ("touchEnd", [])]:
        # The finger rests before it lifts. After a fling, the next tap would only stop that.
        page.wait_for_timeout(0 if at else 200)
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": at})


def barriers(page):
    """What axe-core finds that is serious, or worse, for readers with disabilities."""
    page.add_script_tag(path=from_npm("axe-core", "axe.min.js"))
    found = page.evaluate("axe.run({ preload: false }).then(all => all.violations)")
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    return [(each["id"], each["nodes"][0]["html"]) for each in serious]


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
