"""The README and docs/: their code runs, and their links and pictures exist."""

import tempfile

import altair as alt
import pytest

from gallery import catalog, manual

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
    """Work in an empty folder, and leave no file or Altair setting behind."""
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


def test_the_readme_lists_every_page_in_a_group():
    groups = manual.groups()
    assert [page.name for page in PAGES[1:] if not groups.get(page.name)] == []


def test_the_readme_opens_with_a_picture_and_the_code_that_draws_it():
    example = catalog.parse(catalog.scripts()[PAGES[0].links()[0].target.stem])
    lines_before, code = PAGES[0].blocks("python")[0]
    *drawing, saving = code.splitlines()
    assert drawing == example.code.splitlines()
    assert saving.startswith("mv.save(chart,")
    assert lines_before + len(drawing) < 25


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


def test_pages_come_in_the_readmes_order_and_unknown_ones_last(tmp_path):
    (tmp_path / "docs").mkdir()
    for name in "abcd":
        (tmp_path / "docs" / f"{name}.md").touch()
    (tmp_path / "README.md").write_text(
        "| **Start** | [D](docs/d.md) |\n| | [B](docs/b.md) |\n| **End** | [C](docs/c.md) |\n"
    )
    assert manual.groups(tmp_path) == {"d": "Start", "b": "Start", "c": "End"}
    assert [page.name for page in manual.pages(tmp_path)] == ["index", *"dbca"]
