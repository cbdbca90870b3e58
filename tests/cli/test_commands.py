import inspect
import io
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.cli.commands import COMMANDS
from mvgrammar.cli.flags import FLAGS, in_flags
from mvgrammar.cli.parsing import parse
from tests import datasets

iris, cars = datasets.iris(), datasets.mtcars()
author, jobs = datasets.published("author"), datasets.published("gss_happiness_job")
W, COUNTED = {"weights": "respondents"}, "jobs.csv --weights respondents"
XY, XY_FLAGS = {"x": "wt", "y": "mpg"}, "mtcars.csv --x wt --y mpg"
RDA = "mtcars.csv --responses mpg,qsec --predictors wt,hp"

CHARTS = {
    "biplot iris.csv --color species": lambda: mv.biplot(mv.pca(iris), color="species"),
    "biplot iris.csv --no-scale --flip 2 --components 2,PC3 --scaling 0.5": lambda: mv.biplot(
        mv.pca(iris, scale=False).flip(2), components=(2, 3), scaling=0.5
    ),
    "biplot iris.csv --layers 'points,Ellipses(0.5),arrows([petalWidth])'": lambda: mv.biplot(
        mv.pca(iris), mv.Points(), mv.Ellipses(0.5), mv.Arrows(["petalWidth"])
    ),
    "biplot iris.csv --method svd": lambda: mv.biplot(mv.svd(iris)),
    "biplot author.csv --method ca": lambda: mv.biplot(mv.ca(author)),
    f"biplot {COUNTED} --method ca": lambda: mv.biplot(mv.ca(mv.crosstab(jobs, **W))),
    f"biplot {COUNTED} --method mca": lambda: mv.biplot(mv.mca(jobs, **W)),
    "biplot iris.csv --method lda --by species": lambda: mv.biplot(mv.lda(iris, "species")),
    f"biplot {RDA} --method regression": lambda: mv.biplot(
        mv.regression(cars, ["mpg", "qsec"], ["wt", "hp"])
    ),
    "biplot mtcars.csv --method mds --mds-method sammon --add-variables mpg": lambda: mv.biplot(
        mv.mds(cars, list(cars)[1:], method="sammon").add_variables(["mpg"])
    ),
    "biplot mtcars.csv --method tsne --perplexity 5": lambda: mv.biplot(
        mv.tsne(cars, perplexity=5)
    ),
    "silhouette iris.csv --k 2": lambda: mv.silhouette(mv.hclust(iris), 2),
    "scree iris.csv --values variance": lambda: mv.scree(mv.pca(iris), values="variance"),
    "loadings iris.csv --components 1": lambda: mv.loadings(mv.pca(iris), components=[1]),
    "correlation-circle mtcars.csv --top 3": lambda: mv.correlation_circle(mv.pca(cars), top=3),
    "shepard mtcars.csv --method sammon": lambda: mv.shepard(mv.mds(cars, method="sammon")),
    f"plot {XY_FLAGS} --layers points --layers smooth": lambda: mv.plot(
        cars, mv.Points(), mv.Smooth(), **XY
    ),
    "pairs iris.csv --color species --lower points,smooth": lambda: mv.pairs(
        iris, color="species", lower=[mv.Points(), mv.Smooth()]
    ),
    "pairs mtcars.csv --x wt,hp --y mpg": lambda: mv.pairs(cars, x=["wt", "hp"], y=["mpg"]),
    "pairs iris.csv --upper none": lambda: mv.pairs(iris, upper=None),
    f"bars {COUNTED} --x job --color happiness --given job": lambda: mv.bars(
        jobs, "job", "happiness", given=["job"], **W
    ),
    f"mosaic {COUNTED} --shade": lambda: mv.mosaic(jobs, shade=True, **W),
    f"mosaic {COUNTED} --numbers none": lambda: mv.mosaic(jobs, numbers=None, **W),
    "likert mtcars.csv --columns gear,carb --levels 1,2,3,4,5 --neutral 3,4 --no-sort": lambda: (
        mv.likert(cars, ["gear", "carb"], levels=range(1, 6), neutral=(3, 4), sort=False)
    ),
    f"alluvial {COUNTED} --min_share 0.01": lambda: mv.alluvial(jobs, min_share=0.01, **W),
    "composition author.csv --top 3": lambda: mv.composition(author, top=3),
    "parallel_coordinates mtcars.csv --columns wt,mpg --scale true": lambda: (
        mv.parallel_coordinates(cars, ["wt", "mpg"], scale=True)
    ),
    "heatmap mtcars.csv --scale --cluster none --limits=-2,2": lambda: mv.heatmap(
        cars, scale=True, cluster=None, limits=(-2, 2)
    ),
    "correlation_heatmap mtcars.csv --no-cluster --numbers": lambda: mv.correlation_heatmap(
        cars, cluster=False, numbers=True
    ),
    "dendrogram mtcars.csv --method ward --scale --k 3": lambda: mv.dendrogram(
        mv.hclust(cars, method="ward", scale=True), k=3
    ),
}
TABLES = {
    "pca mtcars.csv": lambda: mv.pca(cars).scores,
    "pca iris.csv --table loadings": lambda: mv.pca(iris).loadings,
    "famd iris.csv": lambda: mv.famd(iris).scores,
    f"cca {RDA}": lambda: mv.cca(cars, ["mpg", "qsec"], ["wt", "hp"]).scores,
    "permanova iris.csv --by species": lambda: mv.permanova(iris, "species"),
    "pairwise_permanova iris.csv --by species --adjust fdr": lambda: mv.pairwise_permanova(
        iris, "species", adjust="fdr"
    ),
    "centroid_distances iris.csv --by species": lambda: mv.centroid_distances(iris, "species"),
    "silhouette_widths iris.csv --labels species --scale": lambda: mv.silhouette_widths(
        iris, "species", scale=True
    ),
    "profiles iris.csv --by species": lambda: mv.profiles(iris, "species"),
    "dispersion iris.csv --by species": lambda: mv.dispersion(iris, "species"),
    "svd iris.csv --table variance": lambda: mv.svd(iris).variance,
    "ca author.csv --table masses": lambda: mv.ca(author).masses,
    f"mca {COUNTED} --table variance": lambda: mv.mca(jobs, **W).variance,
    f"regression {RDA} --table r_squared": lambda: (
        mv.regression(cars, ["mpg", "qsec"], ["wt", "hp"]).r_squared
    ),
    "lda iris.csv --by species --table means": lambda: mv.lda(iris, "species").means,
    "mds mtcars.csv --method classical": lambda: mv.mds(cars, method="classical").scores,
    "tsne mtcars.csv --perplexity 5": lambda: mv.tsne(cars, perplexity=5).scores,
    "hclust mtcars.csv": lambda: mv.hclust(cars).merges,
    "hclust mtcars.csv --k 3": lambda: mv.hclust(cars).cut(3),
    "correlation iris.csv --method kendall": lambda: mv.correlation(iris, method="kendall"),
    "compare mtcars.csv --y mpg,wt --by cyl --pairs 4:6,8:4 --adjust none": lambda: mv.compare(
        cars, ["mpg", "wt"], "cyl", pairs=[(4, 6), (8, 4)], adjust=None
    ),
    f"smooth {XY_FLAGS} --span 0.9": lambda: mv.smooth(cars, span=0.9, **XY),
    "summarize mtcars.csv --y mpg,wt --by cyl,am --of se": lambda: mv.summarize(
        cars, ["mpg", "wt"], ["cyl", "am"], of="se"
    ),
    f"crosstab {COUNTED} --given job": lambda: mv.crosstab(jobs, given="job", **W),
    f"chi_square {COUNTED}": lambda: mv.chi_square(jobs, **W),
    f"flows {COUNTED}": lambda: mv.flows(jobs, **W),
    "ratings mtcars.csv --columns gear --by am": lambda: mv.ratings(cars, "gear", by="am"),
    f"tiles {COUNTED}": lambda: mv.tiles(jobs, **W),
    "heatmap_cells mtcars.csv --row-clusters 2": lambda: mv.heatmap_cells(cars, row_clusters=2),
    "shares author.csv --top 3": lambda: mv.shares(author, top=3),
    "read mtcars.csv": lambda: cars,
}


def slow_if_iterative(line):
    return pytest.param(line, marks=pytest.mark.slow) if re.search("sammon|tsne", line) else line


def test_every_chart_and_analysis_has_a_command_and_a_test():
    functions = {name for name in mv.__all__ if name.islower()}
    not_commands = {"defaults", "figure", "link", "ordination", "save", "selected_rows", "to_html"}
    assert set(COMMANDS) == functions - not_commands | {"report"}
    tested = {line.split()[0].replace("-", "_") for line in [*CHARTS, *TABLES]}
    assert tested == set(COMMANDS) - {"report"}


@pytest.mark.filterwarnings("ignore::mvgrammar.DataWarning")
@pytest.mark.parametrize("line", [slow_if_iterative(line) for line in CHARTS])
def test_a_chart_is_the_one_that_python_draws(run, line):
    outcome = run(line)
    assert outcome.status == 0, outcome.err
    assert json.loads(outcome.out) == json.loads(CHARTS[line]().to_json(validate=False))


@pytest.mark.filterwarnings("ignore::mvgrammar.DataWarning")
@pytest.mark.parametrize("line", TABLES)
def test_a_table_is_the_one_that_python_gives(run, line):
    expected = TABLES[line]()
    assert run(line).out == expected.to_csv(index=not isinstance(expected.index, pd.RangeIndex))


@pytest.mark.parametrize("name", sorted(COMMANDS.keys() - {"report"}))
def test_every_flag_is_an_argument_of_the_function(name):
    applied_here = {"add_variables", "flip", "font_size", "log", "neglog", "rotate"}
    applied_here |= {"how", "rotation"} | {
        "ca": {"weights"},
        "hclust": {"k", "cut_height"},
    }.get(name, set())
    arguments = inspect.signature(getattr(mv, name)).parameters
    assert set(COMMANDS[name].flags.split()) - applied_here <= set(arguments)


def test_every_flag_is_used_and_every_example_parses(run):
    assert {flag for command in COMMANDS.values() for flag in command.all_flags} == set(FLAGS)
    for name, command in COMMANDS.items():
        assert parse([name, *shlex.split(command.example)]).command is command
        assert command.example in run(f"{name} --help").out


def test_the_manuals_commands_parse_and_cover_them_all():
    manual = (datasets.ROOT / "docs" / "command-line.md").read_text("utf-8")
    lines = re.findall(r"^mvgrammar ([a-z][^|>#\n]*)", manual, re.MULTILINE)
    assert len([parse(shlex.split(line)) for line in lines if "--help" not in line]) > 10
    assert [name for name in COMMANDS if f"`{name}`" not in manual] == []


@pytest.mark.parametrize("extension", ["csv", "tsv", "json", "parquet"])
def test_a_written_table_reads_back(run, extension):
    assert run(f"pca mtcars.csv -o scores.{extension}").status == 0
    assert_frame_equal(mv.read(f"scores.{extension}"), mv.pca(cars).scores, check_index_type=False)


def test_a_png(run):
    assert run("biplot cars.csv --color Origin -o biplot.png").status == 0
    assert Path("biplot.png").read_bytes().startswith(b"\x89PNG")


def test_distances_come_back_as_a_map(run):
    Path("d.csv").write_text("town,a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\n")
    places = mv.read(io.StringIO(run("mds d.csv --distances").out)).set_index("town")
    assert np.hypot(*(places.loc["b"] - places.loc["c"])) == pytest.approx(5)


def test_names_with_commas_and_names_that_are_numbers(run):
    iris.set_axis(["a, b", "a", "c", "d", "e"], axis=1).to_csv("commas.csv", index=False)
    assert '"a, b",c,' in run("correlation commas.csv --columns 'a, b,c'").out
    assert '"a, b"' not in run("correlation commas.csv --text 'a, b,c'").out
    pd.DataFrame(iris.to_numpy()[:, :4].astype(float)).to_parquet("numbered.parquet")
    assert "\n0,3," in run("correlation numbered.parquet --columns 0,3").out


def test_formulas_are_escaped(run):
    Path("f.csv").write_text("name,=x,y\n=cmd(),1,2\n@b,2,1\nc,-4,4\n")
    assert run("read f.csv").out == "name,'=x,y\n'=cmd(),1,2\n'@b,2,1\nc,-4,4\n"


def test_warnings_go_to_standard_error(run):
    outcome = run("pca cars.csv --table variance")
    assert (outcome.status, outcome.out[:10]) == (0, "component,")
    assert re.fullmatch(r"mvgrammar: warning: Left out 14 of 406 rows.*\n", outcome.err)


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("biplt iris.csv", 2, "Did you mean biplot?"),
        ("biplot", 2, "FILE"),
        ("biplot iris.csv --colour species", 2, "Did you mean --color?"),
        ("biplot iris.csv --components 1 3", 2, "commas"),
        ("biplot iris.csv --width wide", 1, "--width"),
        ("biplot iirs.csv", 1, "Did you mean 'iris.csv'?"),
        ("biplot iris.csv --color specis", 1, "--color 'specis' is not a column"),
        ("biplot iris.csv --method lda", 1, "lda needs --by"),
        ("biplot iris.csv --method umap", 1, "--method 'umap' is not an option"),
        ("biplot iris.csv --perplexity 5", 1, "doesn't apply to --method pca"),
        ("biplot iris.csv --layers pionts", 1, "Did you mean 'points'?"),
        ("biplot iris.csv --layers 'arrows(tip=1)'", 1, "Arrows takes"),
        ("biplot iris.csv --layers 'arrows(print(1))'", 1, "not a list of layers"),
        ("biplot iris.csv -o a.gif", 1, "must end in"),
        ("biplot iris.csv -o no/a.png", 1, "folder"),
        ("plot iris.csv", 1, "plot needs --x"),
        ("pca iris.csv -o iris.csv", 1, "would overwrite the input"),
        ("pca iris.csv --table loading", 1, "Did you mean 'loadings'?"),
        ("pca cars.csv --missing raise", 1, "Pass --missing 'drop'"),
        ("pca iris.csv --sheet 1", 1, "--sheet '1' doesn't apply"),
    ],
)
def test_an_error_is_one_line(run, line, status, message):
    outcome = run(line)
    assert (outcome.status, outcome.out) == (status, "")
    assert re.fullmatch(r"mvgrammar: error: .*\n", outcome.err)
    assert message in outcome.err


def test_messages_speak_of_flags_and_leave_users_text_alone():
    message = "Can't use color='k=2' or other=1. Pass scale=False."
    reworded = "Can't use --color 'k=2' or other=1. Pass --no-scale."
    assert in_flags(message, FLAGS) == reworded


def test_a_map_of_distances_takes_its_colours_from_beside_the_square(run):
    Path("d.csv").write_text(",a,b,c,site\na,0,3,4,gut\nb,3,0,5,gut\nc,4,5,0,skin\n")
    assert "skin" in run("biplot d.csv --method mds --distances --color site").out
