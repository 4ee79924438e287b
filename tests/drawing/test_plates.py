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


def test_a_released_moment_and_its_diagram_agree(read):
    """A clockwise couple on the first end of BC sags the beam, so the diagram and its label hang below."""
    reading = read(sd.solve(sd.beam([4, 4], "pinned roller roller", q=3, EI=1)).plot("released"))
    (on_left, left), (on_right, right) = sorted(reading.couples("reaction")[-2:], key=lambda couple: couple[0].real)
    assert (left, right) == (1, -1)
    level = (on_left + on_right).imag / 2
    assert all(line.imag.max() < level + 1e-9 for line in reading.lines("diagram")[-2:])
    assert reading.place("1").imag < reading.lines("diagram")[-1].imag.min()


@pytest.mark.parametrize("notation", ["bazant", "kassimali"])
def test_holding_couples_are_drawn_as_they_act(notation, read):
    """The load on AB turns B counter-clockwise; a unit rotation is held by a couple in its own sense."""
    solution = sd.solve(sd.beam([4, 4], "fixed roller fixed", q=[3, 0], EI=1), notation=notation)
    senses = [sense for _, sense in read(solution.plot("unit states")).couples("action")]
    assert senses == [-1, -1 if notation == "bazant" else 1]


@pytest.mark.parametrize(("notation", "turn", "rise"), [("gehler", -1, -1), ("french", 1, 1)])
def test_one_bar_moves_in_the_notations_positive_senses(notation, turn, rise, read):
    reading = read(sd.beam(1, EI=1).plot_bar_states("AB", notation=notation))
    turned = next(line for line in reading.lines("moved") if abs((line[-1] - line[0]).imag) < 1e-9)
    shifted = next(line for line in reading.lines("moved") if abs((line[-1] - line[0]).imag) > 1e-3)
    assert (turned[1] - turned[0]).imag * turn > 0
    assert (shifted[0] - shifted[-1]).imag * rise > 0


@pytest.mark.parametrize("supports", ["fixed roller", "roller fixed"])
def test_a_released_moment_is_labelled_beyond_its_ordinate(supports, read):
    """Without its prop the beam is a cantilever, with qL²/2 = 24 drawn above the wall."""
    reading = read(sd.solve(sd.beam(4, supports, q=3, EI=1)).plot("released"))
    outline = reading.lines("diagram")[0]
    tip = outline[outline.imag.argmax()]
    assert reading.place("24").imag > tip.imag
    assert abs(reading.place("24").real - tip.real) < 0.06 * (outline.real.max() - outline.real.min())
