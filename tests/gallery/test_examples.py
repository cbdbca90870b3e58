"""The examples run, show the whole library, and match what is kept in git."""

import re
import runpy
import sys
from itertools import cycle

import pytest

import mvgrammar as mv
from gallery import catalog, committed, manual, reference
from gallery.catalog import ROOT
from gallery.running import facts_of
from tests.pictures import Picture

# The types that analyses return, and what only a running notebook can call.
EXEMPT = {"Ordination", "Tree", "selected_rows"}


def test_an_example_names_the_packages_that_it_needs():
    given = {*sys.stdlib_module_names, "mvgrammar", "altair", "numpy", "pandas", "scipy"}
    for example in catalog.examples():
        imported = set(re.findall(r"^(?:import|from) (\w+)", example.code, re.MULTILINE))
        assert len(example.packages) == len(imported - given), "add it to catalog.PACKAGES"


def test_every_example_runs(build):
    assert build.status == 0, build.output
    assert (build.site / "index.html").as_uri() in build.output


def test_examples_warn_only_about_their_data(build):
    facts = {example.name: facts_of(example, build.files) for example in catalog.examples()}
    assert {name: f.other_warnings for name, f in facts.items() if f and f.other_warnings} == {}


def test_there_are_forty_examples_and_some_in_each_family():
    examples = catalog.examples()
    assert len(examples) >= 40
    assert {example.family for example in examples} == set(catalog.FAMILIES)
    assert len({example.title for example in examples}) == len(examples)


@pytest.mark.parametrize("group", ["Analyses", "Charts", "Layers"])
def test_the_examples_use_every_public_name(group):
    names = {name for name in mv.__all__ if reference.group_of(name) == group} - EXEMPT
    assert len(names) > 10
    assert names - {name for example in catalog.examples() for name in example.uses} == set()


def test_no_spec_is_stale(build):
    run = [example for example in catalog.examples() if facts_of(example, build.files)]
    reasons = {example.name: committed.staleness(example, build.files, ROOT) for example in run}
    assert run
    assert {name: why for name, why in reasons.items() if why} == {}, "run `make gallery`"


def test_git_keeps_just_the_specs_and_pictures_in_use():
    assert {path.stem for path in ROOT.glob("specs/*")} == set(catalog.scripts())
    assert {path.stem for path in ROOT.glob("docs/images/*")} == manual.pictured()


def test_the_specs_are_about_ten_megabytes_at_most():
    assert 0 < sum(path.stat().st_size for path in ROOT.glob("specs/*.json")) < 11e6


STYLES = [mv.Style(font_size=8), mv.Style(font_size=20), mv.Style(font="serif")]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::mvgrammar.DataWarning")
@pytest.mark.parametrize(
    ("example", "style"),
    list(zip(catalog.examples(), cycle(STYLES))),
    ids=lambda own: getattr(own, "name", ""),
)
def test_examples_stay_legible_in_small_large_and_serif_text(example, style):
    with mv.defaults(style):
        Picture(runpy.run_path(str(example.path))["chart"]).assert_legible()
