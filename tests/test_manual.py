"""The README and docs/: their code runs, and their links and pictures exist."""

import tempfile

import altair as alt
import pytest

from gallery import catalog, manual
from gallery.catalog import ROOT

PAGES = manual.pages()


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.path.name)


def run_blocks(page):
    names = {"__name__": "__main__"}
    for lines_before, code in page.blocks("python"):
        # Padded, so that a traceback gives the page's own line.
        exec(compile("\n" * lines_before + code, str(page.path), "exec"), names)


def broken_links(page):
    def is_broken(link):
        if link.anchor and link.target.suffix == ".md" and link.target.exists():
            return link.anchor not in {h.anchor for h in manual.Page(link.target).headings()}
        return not link.target.exists()

    return [(link.target.name, link.anchor) for link in page.links() if is_broken(link)]


@pytest.fixture
def as_a_reader(tmp_path, monkeypatch):
    """Work in a stand-in for the project's root, and leave no file or Altair setting behind."""
    for path in ROOT.iterdir():
        if path.is_dir():
            (tmp_path / path.name).symlink_to(path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with alt.theme.enable(alt.theme.active), alt.renderers.enable(), alt.data_transformers.enable():
        yield


@each([page for page in PAGES if page.blocks("python")])
@pytest.mark.filterwarnings("ignore::mvgrammar.DataWarning")
@pytest.mark.usefixtures("as_a_reader")
def test_the_code_runs(page):
    run_blocks(page)


@each(PAGES)
def test_links_and_pictures_exist(page):
    assert broken_links(page) == []


def test_every_picture_is_an_examples():
    assert manual.pictured() - set(catalog.scripts()) == set()


def test_the_readme_links_to_every_page():
    readme, *docs = PAGES
    linked = {link.target for link in readme.links()}
    assert [page.name for page in docs if page.path.resolve() not in linked] == []


def test_the_checks_find_faults(tmp_path):
    page = manual.Page(tmp_path / "a.md")
    page.path.write_text(
        "# The `mv.pca` call\n\n[a](#the-mvpca-call) [b](a.md#other) ![c](images/c.png)\n\n"
        "```python\nx = 0\n```\n\n```python\n1 / x\n```\n"
    )
    assert broken_links(page) == [("a.md", "other"), ("c.png", "")]
    with pytest.raises(ZeroDivisionError) as fault:
        run_blocks(page)
    assert fault.traceback[-1].lineno + 1 == 10


def test_pages_come_in_order_and_unknown_ones_last(tmp_path):
    (tmp_path / "docs").mkdir()
    for name in ("about", "limits", "ordinations"):
        (tmp_path / "docs" / f"{name}.md").touch()
    names = [page.name for page in manual.pages(tmp_path)]
    assert names == ["index", "ordinations", "limits", "about"]
