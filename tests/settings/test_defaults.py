"""Defaults, style files and fonts."""

import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import mvgrammar as mv
from mvgrammar.cli import main
from tests.pictures import Picture
from tests.settings.charts import table

# Files of each released version must keep opening.
STYLE_FILE = Path(__file__).with_name("style-1.toml")


def plot(**options):
    return mv.plot(table(), mv.Points(), x="length", y="mass", color="kind", **options)


def font_size(chart):
    return chart.to_dict(validate=False)["layer"][0]["encoding"]["x"]["axis"]["labelFontSize"]


def test_calls_add_up_blocks_end_and_a_chart_wins_field_by_field():
    mv.defaults(mv.Style(font_size=14), {"kind": mv.Scale(title="Tree", colors="dark2")})
    mv.defaults(scales={"mass": mv.Scale(title="Mass")})
    with mv.defaults(mv.Style(font_size=9)):
        inside = plot(scales={"kind": mv.Scale(title="Genus")})
    picture = Picture(inside.properties(width=300))
    assert {"Genus", "Mass"} <= set(picture.words())
    assert "#1b9e77" in {point["fill"] for point in picture.points}
    assert [font_size(own) for own in (inside.properties(width=300), plot())] == [9, 14]
    mv.defaults()
    assert font_size(plot()) == 11


def test_threads_share_the_programs_defaults_and_keep_their_own():
    mv.defaults(mv.Style(font_size=14))
    meeting = threading.Barrier(3)

    def work(size):
        with mv.defaults(mv.Style(font_size=size)):
            meeting.wait()
            chart = plot()
            meeting.wait()
        return font_size(chart), font_size(plot())

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(work, [8, 20, None])) == [(8, 14), (20, 14), (14, 14)]


def test_a_style_file_equals_its_python():
    kind = mv.Scale(
        title="Tree", order=["ash"], labels={"oak": "Quercus"}, colors={"oak": "darkred"}
    )
    scales = {"kind": kind, "mass": mv.Scale(transform="log", limits=(1, None))}
    style = mv.Style(font_size="9pt", legend="bottom", colors=["navy", "tomato"])
    expected = plot(style=style, scales=scales).to_dict(validate=False)
    assert plot(style=STYLE_FILE).to_dict(validate=False) == expected
    with mv.defaults(str(STYLE_FILE)):
        assert plot().to_dict(validate=False) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[style]\nfontsize = 9", "Did you mean 'font_size'"),
        ("font_size = 9", "under .style."),
        ("[scales.a]\ntransform = 'lg'", "Did you mean 'log'"),
        ("version = 2", "Upgrade"),
        ("[style", "not TOML"),
        ("scales = 3", "must be a table"),
    ],
)
def test_a_wrong_style_file_is_named(tmp_path, content, message):
    (tmp_path / "own.toml").write_text(content)
    with pytest.raises(mv.DataError, match=f"own.toml.*{message}"):
        mv.defaults(tmp_path / "own.toml")


def test_a_font_that_is_not_installed_warns():
    with pytest.warns(mv.DataWarning, match="'Nonesuch Sans' is not installed"):
        chart = plot(style=mv.Style(font="Nonesuch Sans"))
    assert chart.to_dict(validate=False) == plot().to_dict(validate=False)


def test_a_wider_font_is_measured_from_its_file():
    names = table().set_axis([f"little illicit {k}" for k in range(36)])
    chart = mv.biplot(mv.pca(names), style=mv.Style(font="monospace"))
    Picture(chart).assert_legible()


def test_the_command_line_takes_every_look(tmp_path):
    table().to_csv(file := tmp_path / "trees.csv", index=False)
    flags = "--x length --y mass --color kind --layers points --log length --font-size 15"
    flags += f" --style {STYLE_FILE} --palette elm=green --facet site --width 180mm"
    assert main(["plot", str(file), *flags.split(), "-o", str(tmp_path / "a.json")]) == 0
    with mv.defaults(STYLE_FILE):
        own = {"scales": {"length": mv.Scale(transform="log")}, "style": mv.Style(font_size=15)}
        chart = mv.plot(
            mv.read(file),
            mv.Points(),
            x="length",
            y="mass",
            color="kind",
            palette={"elm": "green"},
            facet="site",
            width="180mm",
            **own,
        )
    mv.save(chart, tmp_path / "b.json")
    assert (tmp_path / "a.json").read_text() == (tmp_path / "b.json").read_text()


@pytest.mark.slow
def test_the_report_takes_every_look_and_refuses_a_wrong_one(tmp_path, capsys):
    table().to_csv(file := tmp_path / "trees.csv", index=False)
    words = [
        "report",
        str(file),
        "--log",
        "mass",
        "--font-size",
        "15",
        "-o",
        str(tmp_path / "a.html"),
    ]
    assert main([*words, "--palette", "oak=#123456"]) == 0
    page = (tmp_path / "a.html").read_text()
    assert all(text in page for text in ('"type":"log"', '"labelFontSize":15', "#123456"))
    assert main([*words, "--palette", "oka=red"]) != 0
    assert "Did you mean 'oak'" in capsys.readouterr().err
