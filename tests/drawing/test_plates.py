"""The plates of the matrix method and of the force method."""

import pytest
from catalogue import case
from matplotlib.text import Text

import slopedeflect as sd


def texts(figure):
    return {text.get_text() for text in figure.findobj(Text)}


def test_unit_states_carry_the_papers_holding_forces():
    shown = texts(sd.solve(case("araujo-two-level"), notation="gehler").plot("unit states"))
    assert {"6000", "5280", "864", "480", "9408", "1140"} <= shown


def test_inspection_writes_four_coefficients_on_each_bar():
    assert {"2400", "1200", "720", "288", "135"} <= texts(sd.solve(case("araujo-two-level")).plot("inspection"))
    with pytest.raises(sd.ModelError, match="level and upright"):
        sd.solve(case("leaning-portal")).plot("inspection")


def test_one_bar():
    assert {"12", "6", "4", "2"} <= texts(sd.beam(1, EI=1).plot_bar_states("AB"))


def test_the_released_portal_is_a_cantilever():
    """About A, the load on the beam gives 60·6 and the force at B 20·4."""
    assert {"440", "180", "9", "6", "4"} <= texts(sd.solve(case("leaning-portal")).plot("released"))


@pytest.mark.parametrize(
    "name", ["inclined-roller", "spring-under-the-tip", "three-span-beam", "symbolic-positions", "rigid-beam"]
)
def test_plates_of_other_frames(name):
    solution = sd.solve(case(name))
    assert "under the loads" in texts(solution.plot("released"))
    assert "held, under the loads" in texts(solution.plot("unit states"))
