"""The built site in headless Chromium, at the width of a phone."""

import base64
import io
import re
import shutil
import tomllib
import zlib
from importlib.util import find_spec

import pypdf
import pytest
from browsing import PHONE, RUNTIME, Student, chromium, lack, serving

import slopedeflect as sd
from slopedeflect.cli import main
from slopedeflect.examples import example_files

if lack():
    pytest.skip(lack(), allow_module_level=True)

# By hand. The load on the beam gives 11.25 at the feet and 22.5 at the corners, and the sway 24 and 16.
PORTAL = {"AB": -12.75, "BA": 6.5, "BC": -6.5, "CB": 38.5, "CD": -38.5, "DC": -35.25}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert main(["site", "--out", str(folder), "--runtime", str(RUNTIME)]) == 0
    with serving(folder) as server:
        yield server


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def tab(server, browser):
    return Student(browser.new_context(**PHONE), server.address)


@pytest.fixture
def student(tab, server):
    tab.page.click("#new")
    tab.take("Support", "Fixed", "Load", "Spread", "Bar")
    tab.show("results")
    yield tab
    assert tab.errors == []
    assert [x for x in tab.asked if not x.removeprefix("blob:").startswith((server.address, "data:"))] == []


def moments(student):
    student.wait()
    shown = "\n".join(student.page.locator("#values annotation").all_text_contents())
    pairs = re.findall(r" M_\{\\mathit\{(\w\w)\}\} = (-?[\d.]+)", shown)
    return {name: float(value) for name, value in pairs}


def link(server, data):
    return f"{server.address}#model={base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip('=')}"


def test_a_drawn_portal_has_the_moments_of_the_hand_calculation_and_of_the_package(student, server, tmp_path):
    student.draw_portal()
    assert moments(student) == PORTAL
    assert student.page.locator("#figures img").count() == 5
    with student.page.expect_download() as saved:
        student.page.click("#save")
    saved.value.save_as(tmp_path / "portal.toml")
    native = sd.solve(sd.load(tmp_path / "portal.toml"))
    assert {name: float(native[f"M_{name}"]) for name in PORTAL} == PORTAL


def test_the_working_comes_a_step_at_a_time_and_as_a_pdf(student):
    page = student.page
    student.draw_portal()
    page.click("#see_working")
    student.wait()
    assert "Bar equations" in page.inner_text("#steps")
    page.click("#steps .value:has-text('38.5')")
    assert "worked out from" in page.inner_text("#tracing[open]")
    page.keyboard.press("Escape")
    page.check("#stepwise")
    page.click("#next_step")
    assert page.locator("#steps h3").all_inner_texts()[-1] == "1. Unknowns"
    page.uncheck("#stepwise")
    with page.expect_download() as saved:
        page.click("#pdf")
    pages = pypdf.PdfReader(io.BytesIO(saved.value.path().read_bytes())).pages
    assert "35.25" in "".join(each.extract_text() for each in pages)


def test_every_method_in_french(student):
    page = student.page
    student.write(example_files()["three-span-beam"].read_text(encoding="utf-8"))
    student.show("worked")
    page.select_option("#language", "fr")
    seen = set()
    for index in reversed(range(page.locator("#method option").count())):
        page.select_option("#method", index=index)
        student.wait()
        assert "Données" in page.inner_text("#steps")
        assert not page.locator("#steps :is(.fault, .katex-error)").count()
        seen.add(page.inner_text("#steps"))
    page.select_option("#language", "en")
    assert len(seen) == 5


def test_a_wrong_answer_is_marked_and_a_fresh_problem_is_set(student):
    page = student.page
    student.draw_portal()
    student.show("check")
    page.fill("#script", "FEM_BC = 30\nM_DC = -35.25")
    page.click("#mark")
    wrong, right = (page.inner_text(f"#marks tr:has-text('{name}')") for name in ("FEM_BC", "M_DC"))
    assert "✗" in wrong and "sign" in wrong and "✓" in right
    page.select_option("#family", "sway-portal")
    page.click("#fresh")
    page.wait_for_selector("#problem table")
    assert "exercise" in tomllib.loads(student.model())
    page.click("#undo")
    assert "FEM_BC = 30" in page.input_value("#script")


def test_a_link_reopens_and_a_reload_loses_nothing_even_offline(student, server):
    student.draw_portal()
    student.page.click("#share")
    student.page.wait_for_selector("#sharing[open]")
    address, model = student.page.input_value("#link"), student.model()
    student.page.keyboard.press("Escape")
    student.page.click("#new")
    student.page.wait_for_function("() => navigator.serviceWorker.controller")
    server.failing[:] = ["/"]
    other = Student(student.page.context, address)
    try:
        assert moments(other) == PORTAL and other.model() == model
        other.tap((3, 4.4))
        other.enter("Load ↓", "0")
        other.page.reload()
        assert moments(other)["AB"] == -24
    finally:
        server.failing.clear()
        other.page.close()


def test_the_keyboard_alone_draws_a_cantilever(student):
    def on(selector, *keys):
        student.page.focus(selector)
        for key in keys:
            student.page.keyboard.press(key)

    on("#undo", "Shift+Tab", "Enter", *["ArrowRight"] * 3, "Enter")
    on("#tools :checked", "ArrowRight")
    on("#board", *["ArrowLeft"] * 3, "Enter")
    on("#tools :checked", "ArrowRight", "ArrowRight")
    on("#board", "ArrowRight", "Enter")
    assert moments(student) == {"AB": -45, "BA": 0}  # qL²/2
    student.page.keyboard.press("Control+z")
    assert "loads" not in student.model()


def test_a_finger_draws_and_lengths_are_typed_with_units(student):
    for tool, *points in (("Bar", (0, 0), (4, 0)), ("Support", (0, 0), (4, 0)), ("Load", (2, 0)), ("Select", (1, 0))):
        student.take(tool)
        for point in points:
            student.page.touchscreen.tap(*student.pixel(*point))
    student.enter("Length", "600 cm")
    student.page.wait_for_function("() => document.getElementById('text').value.includes('B = [6, 0]')")
    assert moments(student) == {"AB": -30, "BA": 30}  # qL²/12


@pytest.mark.parametrize(
    ("typed", "written"),
    [("12", -12), ("-3", 3), ("-q", "q"), ("g + q", "-(g + q)"), ("-g + q", "-(-g + q)"), ("1e-3 kN/m", "-1e-3 kN/m")],
)
def test_a_load_that_is_typed_as_downwards_is_negative_in_the_file(student, typed, written):
    student.tap((0, 0), (4, 0))
    student.take("Load")
    student.tap((2, 0))
    student.enter("Load ↓", typed)
    assert tomllib.loads(student.model())["loads"] == [{"bar": "AB", "qy": written}]
    assert student.page.locator("#inspector").get_by_label("Load ↓").input_value() == typed


def test_a_mechanism_is_shown_where_it_is(student):
    student.draw_portal()
    student.take("Hinge")
    student.tap((0, 0), (0, 4), (6, 4), (6, 0))
    student.wait()
    assert "mechanism: B and C move" in student.page.inner_text("#faults")
    assert student.page.locator("#board circle.faulty").count() == 2
    assert not student.page.is_visible("#figures")


@pytest.mark.parametrize("name", example_files())
def test_an_edit_of_the_drawing_keeps_the_rest_of_the_file(student, name, tmp_path):
    student.page.set_input_files("#file", example_files()[name])
    student.page.wait_for_selector("#see_working")
    student.enter("Title", "Renamed")
    (tmp_path / "edited.toml").write_text(student.model(), encoding="utf-8")
    before, after = (sd.solve(each).to_dict() for each in (sd.example(name), sd.load(tmp_path / "edited.toml")))
    assert after == before and tomllib.loads(student.model())["title"] == "Renamed"
    for comment in re.findall("#.*", example_files()[name].read_text(encoding="utf-8")):
        assert comment in student.model()


def test_a_links_text_stays_text(student, server):
    markup = "<img id=planted src=x>"
    model = f'title = "{markup}"\nnodes = {{ constructor = [0, 0], "{markup}" = [2, 0] }}\n'
    model += f'supports.constructor = "fixed"\nbars."{markup}" = {{ nodes = ["constructor", "{markup}"], EI = 1 }}\n'
    student.page.goto(link(server, f'{model}loads = [{{ node = "{markup}", fy = -1 }}]'.encode()))
    student.page.wait_for_selector("#see_working")
    for each in ("check", "worked"):
        student.show(each)
    assert student.page.inner_text("#steps h2") == markup
    assert not student.page.locator("#planted").count()


@pytest.mark.parametrize(
    ("data", "cut", "refusal"),
    [(b'title = "Cut short"', -4, "damaged"), (b"\xff\xfe", None, "damaged"), (b" " * 10**7, None, "too large")],
    ids=["cut", "binary", "huge"],
)
def test_a_bad_link_is_refused_and_the_work_stays(student, server, data, cut, refusal):
    student.tap((0, 0), (3, 0))
    model = student.model()
    student.page.goto(link(server, data)[:cut])
    assert refusal in student.page.inner_text("#message span")
    assert student.model() == model


def test_a_long_closed_form_is_cancelled(student):
    nodes = "\n".join(f'N{i} = [{i}, "h{i}"]' for i in range(12))
    bars = "\n".join(f'b{i} = {{ nodes = ["N{i}", "N{i + 1}"], EI = "EI{i}" }}' for i in range(11))
    ends = 'supports = { N0 = "fixed", N11 = "fixed" }\nloads = [{ node = "N5", fy = "-P" }]'
    student.write(f"{ends}\n[nodes]\n{nodes}\n[bars]\n{bars}")
    student.page.click("#status-action:text('Cancel')")
    assert "Cancelled" in student.page.inner_text("#status")
    student.page.click("#new")
    student.draw_portal()
    student.show("results")
    assert moments(student) == PORTAL


def test_a_failed_download_is_tried_again_and_solving_needs_at_most_25_megabytes(server, browser):
    server.failing[:], server.sent[:] = ["sympy"], []
    newcomer = Student(browser.new_context(**PHONE), server.address)
    newcomer.draw_portal()
    newcomer.page.wait_for_selector("#status:has-text('A download failed')")
    server.failing.clear()
    newcomer.page.click("#status-action")
    assert moments(newcomer) == PORTAL
    newcomer.show("worked")
    assert any("bytecode" in path for path, _ in server.sent) == bool(shutil.which("node"))
    assert 10e6 < sum(size for _, size in server.sent) < 25e6
    newcomer.page.context.close()


@pytest.mark.skipif(not find_spec("jupyterlite_core"), reason="the lessons in a browser need the lite extra")
def test_a_lesson_runs_in_jupyterlite(browser, tmp_path):
    assert main(["site", "--out", str(tmp_path), "--runtime", str(RUNTIME), "--lessons"]) == 0
    with serving(tmp_path) as server, browser.new_context() as context:
        student = Student(context, server.address)
        student.page.click("#lessons")
        student.page.click(".jp-RenderedMarkdown a:text('10. ')")
        student.page.wait_for_selector(".jp-Notebook .jp-Cell")
        student.page.click(".lm-MenuBar-item:has-text('Run')")
        student.page.click(".lm-Menu-item[data-command='runmenu:run-all']")
        student.page.wait_for_selector(".widget-slider", state="attached", timeout=180_000)  # no saved output has one
        assert [x for x in student.asked if x.startswith("http") and not x.startswith(server.address)] == []
