import io
import json
import os
import socket
import subprocess
import sys
from xml.etree import ElementTree

import altair as alt
import pandas as pd
import pytest
from PIL import Image

import mvgrammar as mv
from tests import datasets
from tests.browser import attribute, from_npm


@pytest.fixture(scope="module")
def chart():
    return mv.biplot(mv.pca(datasets.iris()), color="species")


def with_text(chart, text):
    return chart + alt.Chart({"values": [{"t": text}]}).mark_text().encode(text="t:N")


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.json", b"{"),
        ("a.html", b"<!DOC"),
        ("a.svg", b"<svg"),
        ("a.PNG", b"\x89PNG"),
        ("a.pdf", b"%PDF"),
    ],
)
def test_the_extension_chooses_the_format(chart, tmp_path, name, start):
    mv.save(chart, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    assert os.listdir(tmp_path) == [name]


def test_json_is_the_charts_spec(chart, tmp_path):
    mv.save(chart, tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_bytes()) == chart.to_dict()


def test_a_png_is_twice_the_charts_size(chart, tmp_path):
    mv.save(chart, tmp_path / "a.png")
    assert Image.open(io.BytesIO((tmp_path / "a.png").read_bytes())).width > 2 * chart.width


def test_a_failed_save_leaves_the_file_as_it_was(chart, tmp_path, monkeypatch):
    path = tmp_path / "a.json"
    path.write_text("precious")
    with pytest.raises(mv.DataError, match="infinity"):
        mv.save(with_text(chart, float("inf")), path)

    def disk_full(draft, content):
        draft.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(type(path), "write_bytes", disk_full)
    with pytest.raises(OSError, match=r"a\.json"):
        mv.save(chart, path)
    assert path.read_text() == "precious"
    assert os.listdir(tmp_path) == ["a.json"]


def test_a_read_only_file_is_not_replaced(chart, tmp_path):
    path = tmp_path / "a.json"
    path.write_text("precious")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match=r"read-only.*a\.json"):
        mv.save(chart, path)
    assert path.read_text() == "precious"


def test_mistakes_are_named(chart, tmp_path):
    with pytest.raises(mv.DataError, match="must end in"):
        mv.save(chart, tmp_path / "a.gif")
    with pytest.raises(mv.DataError, match="folder doesn't exist"):
        mv.save(chart, tmp_path / "no" / "a.json")
    with pytest.raises(mv.DataError, match="not Ordination"):
        mv.save(mv.pca(datasets.iris()), tmp_path / "a.json")


def test_a_control_character_in_a_users_layer_is_replaced(chart, tmp_path):
    mv.save(with_text(chart, "bell\x07"), tmp_path / "a.svg")
    assert "bell\ufffd" in (tmp_path / "a.svg").read_text("utf-8")


def test_html_draws_offline_and_markup_stays_text(chart, show):
    markup = "</script><!--<b>bold</b>"
    page = show(with_text(chart, markup))
    assert markup in page.locator("svg.marks text").all_text_contents()
    assert page.locator("b").count() == 0


@pytest.mark.parametrize(
    "runtimes", [(True, False, False), (True, True, True), (False, False, True)], ids=str
)
def test_fragments_share_a_page(chart, page, tmp_path, runtimes):
    fewer = mv.biplot(mv.pca(datasets.iris().head(60)), mv.Points())
    as_svg = {"embedOptions": {"renderer": "svg"}}
    fragments = [
        mv.to_html(each.properties(usermeta=as_svg), fragment=True, runtime=runtime)
        for each, runtime in zip([chart, chart, fewer], runtimes, strict=True)
    ]
    own_script = "<script>const n = 1, t = 2, spec = 3</script>"
    path = tmp_path / "report.html"
    path.write_text(
        "<!DOCTYPE html><meta charset=utf-8>" + own_script + "".join(fragments), "utf-8"
    )
    page.goto(path.as_uri())
    page.wait_for_function("document.querySelectorAll('svg.marks').length == 3")
    drawn = page.locator(".mvgrammar-chart").all()
    symbols = [each.locator(".mark-symbol.role-mark > path").count() for each in drawn]
    assert symbols == [154, 154, 60]
    ids = attribute(page, "[id]", "id")
    assert len(ids) == len(set(ids))


def test_a_fragment_leaves_a_pages_own_vega_alone(page):
    mark = {"type": "rect", "encode": {"enter": {"fill": {"value": {"gradient": "linear"}}}}}
    theirs = {"marks": [mark | {"clip": True}]}
    mark["encode"]["enter"]["fill"]["value"]["stops"] = []
    ours = mv.heatmap(pd.DataFrame([[1, 2], [3, 5]]), cluster=None).interactive()
    page.set_content(
        f"""<script>{from_npm("vega").read_text("utf-8")}</script><div id="theirs"></div>
        <script>const before = vega;
        new vega.View(vega.parse({json.dumps(theirs)}), {{renderer: "svg", container: "#theirs"}})
        .run()</script>{mv.to_html(ours, fragment=True)}"""
    )
    page.wait_for_selector(".mvgrammar-chart .vega-actions", state="attached")
    assert page.evaluate("vega === before && !('vegaLite' in window)")
    for kind in ("clipPath", "linearGradient"):
        own, others = (attribute(page, f"{of} {kind}", "id") for of in (".vega-embed", "#theirs"))
        assert own
        assert others
        assert not {*own} & {*others}


def test_a_fragment_is_no_page_and_is_small_without_the_runtime(chart):
    fragment = mv.to_html(chart, fragment=True, runtime=False, narrow=False)
    assert fragment.startswith("<div")
    assert len(fragment) < len(chart.to_json(indent=None)) + 20_000
    with pytest.raises(mv.DataError, match="Add fragment=True"):
        mv.to_html(chart, runtime=False)
    with pytest.raises(mv.DataError, match="runtime='cdn' is not an option"):
        mv.to_html(chart, runtime="cdn")


@pytest.mark.slow
def test_the_spec_is_the_same_in_every_process():
    code = "from tests.cases.pca import all_layers; print(all_layers().to_json(validate=False))"

    def run(seed):
        environment = os.environ | {"PYTHONHASHSEED": seed}
        command = [sys.executable, "-c", code]
        return subprocess.check_output(command, env=environment, cwd=datasets.ROOT)

    assert run("1") == run("2")


def own_chart(rows):
    return alt.Chart(pd.DataFrame({"own": range(rows)})).mark_tick().encode(x="own")


@pytest.mark.parametrize("transformer", ["default", "json", "csv", "vegafusion"])
def test_data_are_inlined_whatever_the_transformer(chart, tmp_path, monkeypatch, transformer):
    monkeypatch.chdir(tmp_path)
    joined = chart | own_chart(5001)
    expected = mv.to_html(joined, fragment=True, runtime=False)
    assert ",4999,5000]" in expected
    with alt.data_transformers.enable(transformer):
        before = alt.data_transformers.active, dict(alt.data_transformers.options)
        assert mv.to_html(joined, fragment=True, runtime=False) == expected
        assert ",4999,5000]" in mv.to_html(mv.link(joined), fragment=True, runtime=False)
        mv.save(chart | own_chart(10), "a.svg")
        assert (alt.data_transformers.active, alt.data_transformers.options) == before
    assert "own: 9" in (tmp_path / "a.svg").read_text("utf-8")
    assert os.listdir(tmp_path) == ["a.svg"]


def test_a_linked_layer_keeps_the_table_that_it_looks_up(chart, tmp_path):
    words = alt.LookupData(pd.DataFrame({"own": [0], "word": ["found"]}), "own", ["word"])
    layer = own_chart(1).transform_lookup("own", words).mark_text().encode(text="word:N")
    mv.save(mv.link(chart | layer), tmp_path / "a.svg")
    assert ">found<" in (tmp_path / "a.svg").read_text("utf-8")


@pytest.fixture(scope="module")
def dated():
    days = pd.date_range("2020-01-01", "2020-12-31", periods=9)
    table = pd.DataFrame({"day": days, "share": [step / 8 for step in range(9)]})
    own = alt.Chart(table).mark_tick().encode(x=alt.X("day", axis={"format": "%B"}))
    return mv.plot(table, mv.Points(), x="day", y="share") | own


def test_pictures_follow_altairs_locales(dated, tmp_path):
    with alt.renderers.set_embed_options(format_locale="de-DE", time_format_locale="de-DE"):
        mv.save(dated, tmp_path / "a.svg")
    picture = (tmp_path / "a.svg").read_text("utf-8")
    assert ">0,4<" in picture
    assert ">Okt" in picture


def test_pages_follow_altairs_embed_options(dated):
    with alt.renderers.set_embed_options(format_locale="de-DE", actions=False, note="</script>"):
        fragment = mv.to_html(dated, fragment=True, runtime=False)
    assert '"decimal":","' in fragment
    assert '"actions":false' in fragment
    assert fragment.count("</script>") == 1


def test_an_unknown_locale_is_named(dated):
    with (
        alt.renderers.set_embed_options(time_format_locale="German"),
        pytest.raises(mv.DataError, match="timeFormatLocale='German' is not a locale"),
    ):
        mv.to_html(dated)


@pytest.mark.parametrize("extension", [".svg", ".png", ".pdf"])
def test_a_picture_of_data_at_a_url_is_refused(tmp_path, extension):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/cars.csv"
        with pytest.raises(mv.DataError, match=r"cars\.csv.*mv\.read"):
            mv.save(alt.Chart(url).mark_point().encode(x="a:Q"), tmp_path / f"chart{extension}")


@pytest.mark.parametrize("extension", [".png", ".pdf"])
def test_a_picture_of_an_image_at_a_url_is_refused(chart, tmp_path, extension):
    # It doesn't listen, so a request would fail at once.
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{server.getsockname()[1]}/logo.png"
        logo = alt.Chart({"values": [{"at": url}]}).mark_image(width=9, height=9).encode(url="at:N")
        with pytest.raises(mv.DataError, match=r"logo\.png.*data: URL"):
            mv.save(chart + logo, tmp_path / f"a{extension}")
        mv.save(chart + logo, tmp_path / "a.svg")
    assert url in (tmp_path / "a.svg").read_text("utf-8")


FORKING = """
import multiprocessing
import altair as alt
import mvgrammar as mv

chart = alt.Chart({"values": [{"a": 1}]}).mark_point().encode(x="a:Q")
def save(name):
    mv.save(chart, name)

def fork(name):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        pool.map_async(save, [name]).get(120)

chart.save("altair.svg")
fork("after Altair.png")
save("plain.png")
fork("after us.png")
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_a_forked_process_can_save_after_its_parent(tmp_path):
    environment = os.environ | {"PYTHONPATH": str(datasets.ROOT)}
    subprocess.check_call([sys.executable, "-c", FORKING], cwd=tmp_path, env=environment)
    first, second, third = (path.read_bytes() for path in tmp_path.glob("*.png"))
    assert first == second == third


@pytest.mark.parametrize("width", [300, "85mm"])
def test_an_svg_has_the_charts_description(chart, tmp_path, width):
    words = 'Irises <by> "species" & size'
    mv.save(chart.properties(width=width, description=words), tmp_path / "a.svg")
    picture = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert (picture.get("role"), picture.get("aria-label")) == ("img", words)
    assert picture.find("{*}desc").text == words
