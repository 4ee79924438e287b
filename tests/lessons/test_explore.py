"""The sliders, moved as a browser moves them: outside a kernel, a callback's exception reaches the test."""

import subprocess
import sys

import pytest

import slopedeflect as sd


@pytest.fixture
def solution():
    beam = sd.beam("L", "fixed fixed", symbols={"L": 8, "a": 2, "P": 16, "EI": 1000})
    beam.load("AB", at="a", fy="-P")
    return sd.solve(beam)


def test_a_slider_for_each_symbol_redraws_the_solution(solution):
    explorer = sd.explore(solution)
    assert {name: each.value for name, each in explorer.sliders.items()} == {"L": 8, "a": 2, "P": 16, "EI": 1000}
    before = bytes(explorer.picture.value)
    assert before.startswith(b"\x89PNG") and float(explorer.solution.moment("AB", "A")) == pytest.approx(-18)
    explorer.sliders["a"].value = 4
    assert bytes(explorer.picture.value) != before
    assert float(explorer.solution.moment("AB", "A")) == pytest.approx(-16)  # PL/8


@pytest.mark.parametrize(("load", "moment"), [(0, 0), (-16, 18)])
def test_a_load_may_vanish_or_reverse(solution, load, moment):
    explorer = sd.explore(solution)
    explorer.sliders["P"].value = load
    assert float(explorer.solution.moment("AB", "A")) == pytest.approx(moment)


def test_a_load_off_its_bar_gives_a_message_until_it_is_back(solution):
    explorer = sd.explore(solution, a=(0, 12))
    explorer.sliders["a"].value = 10
    assert "off the bar" in explorer.message.value and explorer.solution is None
    assert explorer.picture.layout.visibility == "hidden" and "image/png" not in explorer._repr_mimebundle_()[0]
    explorer.sliders["L"].value = 12
    assert not explorer.message.value and explorer.picture.layout.visibility == "visible"


@pytest.mark.parametrize("name", ["symbolic-gable", "corner-grid", "propped-cantilever"])
def test_any_frame_shows_as_widgets_and_as_a_still_picture(name):
    data, _ = sd.explore(sd.solve(sd.example(name)))._repr_mimebundle_()
    assert data.keys() == {"application/vnd.jupyter.widget-view+json", "image/png", "text/plain"}


def test_the_notation_is_kept(solution):
    explorer = sd.explore(sd.solve(solution.frame, notation="kassimali"))
    assert float(explorer.solution.moment("AB", "A")) == pytest.approx(18)


@pytest.mark.parametrize("ranges", [{"b": (0, 1)}, {"a": 3}, {"a": (2, 1)}, {"a": "12"}, {"a": (0, float("inf"))}])
def test_a_bad_range_is_refused(solution, ranges):
    with pytest.raises(sd.ModelError, match=r'no symbol "b"|range of a'):
        sd.explore(solution, **ranges)


def test_there_must_be_a_solution_with_a_symbol(solution):
    with pytest.raises(sd.ModelError, match="takes a solution"):
        sd.explore(solution.frame)
    with pytest.raises(sd.ModelError, match="no symbol to vary"):
        sd.explore(sd.solve(sd.beam(4, EI=1, q=1)))


def test_without_ipywidgets_the_message_names_the_extra(solution, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    with pytest.raises(sd.ModelError, match=r"\[notebook\]"):
        sd.explore(solution)


def test_importing_the_package_loads_neither_widgets_nor_matplotlib():
    code = "import sys, slopedeflect; assert not {'ipywidgets', 'matplotlib'} & sys.modules.keys()"
    subprocess.run([sys.executable, "-c", code], check=True)
