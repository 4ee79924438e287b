"""Nodes part-way along a bar, other names of a bar, lists of places, self weight, and beams on rollers."""

import numpy as np
import pytest
import sympy
from sympy import Rational

import slopedeflect as sd

q, L, a, P, EI = sympy.symbols("q L a P EI", positive=True)


def propped_within(length=5, at=4, load=-5, **options):
    frame = sd.Frame(A=(0, 0), B=(length, 0), C=(at, 0), **options)
    frame.bars("AB", EI="EI")
    frame.support("A", type="fixed")
    frame.support("C", type="roller")
    frame.load("AB", qy=load)
    return frame


@pytest.mark.parametrize("method", ["slope-deflection", "matrix", "force"])
def test_a_support_part_way_joins_the_bar(method):
    """3qa/8, the overhang's load, and 3M/2a for its moment of 2.5."""
    solution = sd.solve(propped_within(), method=method)
    assert (solution["Ry(A)"], solution["Ry(C)"]) == (Rational("11.5625"), Rational("13.4375"))
    assert "AB is joined to C" in solution.notes[0]
    assert solution.moment("AB", "A") == solution["M_AB"] == solution["M(AB,A)"] == solution["M_AC"] == -Rational(35, 4)
    assert solution.along("AB").at(4)["M"] == solution.along("CB").at(0)["M"] == Rational(-5, 2)
    data = solution.to_dict(["AB:4.5"])
    assert data["sections"]["AB:4.5"]["M"] == "-5/8"
    assert list(data["end_forces"]) == ["AB"] and data["end_forces"]["AB"]["A"]["fy"] == "185/16"
    assert data["pieces"]["AB"]["end_forces"]["CB"]["C"]["mz"] == "5/2"


def test_a_support_part_way_in_closed_form():
    found = sd.solve(propped_within("L", "a", "-q", symbols={"L": 5, "a": 4})).reaction("C", "fy")
    assert sympy.simplify(found - 3 * q * a / 8 - q * (L - a) - 3 * q * (L - a) ** 2 / (4 * a)) == 0
    with pytest.raises(sd.ModelError, match="Give sample values to L and a"):
        sd.solve(propped_within("L", "a"))


def test_a_loaded_node_joins_the_bar():
    frame = sd.beam("L")
    frame.nodes(M=("L/2", 0))
    frame.load("M", fy="-P")
    solution = sd.solve(frame)
    assert solution.translation("M", "y") == -P * L**3 / (48 * EI)
    assert sd.check(frame.subs(L=4, P=3, EI=1), {"V(AB,A)": 1.5}).score == 1
    with pytest.raises(sd.ModelError, match="Name a piece: AM or MB"):
        solution.moment("AB", "M")


def test_bars_that_cross_or_run_alongside_stay_apart():
    frame = sd.Frame(A=(0, 0), B=(4, 0), C=(8, 0), D=(2, -1), E=(2, 1))
    frame.bars("AB", "BC", "DE", EI=1)
    frame.bars("AC", truss=True)
    frame.support("A", "C", "D", type="fixed")
    frame.load("B", fy=-1)
    with pytest.warns(sd.ModelWarning, match="B lies on the bar AC but is not joined"):
        solution = sd.solve(frame)
    assert solution.reaction("D", "fy") == 0 and solution["M_AB"] == -1


def test_a_support_beside_its_bar_is_warned_of():
    frame = propped_within()
    frame.nodes(C=(4, 0.001))
    with pytest.warns(sd.ModelWarning, match="support there holds nothing"):
        sd.solve(frame)


@pytest.mark.parametrize(
    ("name", "reaction", "node"), [("BA", 5, "B"), ("B-A", 5, "B"), ("ba", 5, "B"), ("ab", 1, "A")]
)
def test_a_bar_by_another_name(name, reaction, node):
    frame = sd.beam(6)
    frame.load(name, fy=-6, at=1)
    solution = sd.solve(frame)
    assert solution.reaction("B", "fy") == reaction and solution.moment(name, "B") == 0
    assert f"count from {node}" in solution.notes[0]
    assert solution.to_dict([f"{name}:1"])["sections"][f"{name}:1"]["M"] == "5"
    frame.unload("AB")
    assert sd.solve(frame).reaction("B", "fy") == 0


def test_what_can_be_read_two_ways_is_refused():
    frame = sd.beam(6)
    with pytest.raises(sd.ModelError, match=r'two ways.*Write "AB"'):
        sd.solve(frame).along("BA")
    frame.load("BA", qn=1)
    with pytest.raises(sd.ModelError, match=r'two ways.*bar = "AB"'):
        sd.solve(frame)
    frame.bar("tie", "A", "B", truss=True)
    with pytest.raises(sd.ModelError, match="can mean the bar AB or tie"):
        frame.load("B-A", qy=1)


@pytest.mark.parametrize(
    "load",
    [
        lambda frame: frame.load(["AB", "BC"], qy=-8),
        lambda frame: frame.load(("AB", "BC"), qy=np.float64(-8)),
        lambda frame: frame.load(np.array(["AB", "BC"]), qy=np.array([-8, -8])),
        lambda frame: frame.load(bar=np.array(["AB", "BC"]), qy=-8),
    ],
)
def test_one_load_on_several_bars(load, tmp_path):
    frame = sd.beam(np.array([2, 2]))
    load(frame)
    frame.save(tmp_path / "beam.toml")
    assert sd.solve(sd.load(tmp_path / "beam.toml"))["M_BA"] == 4


def test_lists_in_a_file():
    text = repr(sd.beam([2, 2], "fixed free free")) + '\n[[loads]]\nnode = ["B", "C"]\nfy = -1\n'
    assert sd.solve(sd.loads(text))["M_AB"] == -6
    with pytest.raises(sd.ModelError, match="Name each once"):
        sd.loads(text.replace('["B", "C"]\nfy', '["B", "B"]\nfy'))


@pytest.mark.parametrize(
    ("keys", "weight"),
    [
        ({"E": 1, "section": {"b": 0.4, "h": 0.5}}, 25),
        ({"EI": 1, "A": 0.2}, 25),
        ({"E": 1, "section": {"b": 0.4, "h": 0.5}, "haunch": [[0, 2], [2, 1]]}, 30),
    ],
)
def test_self_weight_is_per_length_of_the_bar(keys, weight):
    frame = sd.Frame(A=(0, 0), B=(4, 3))
    frame.bars("AB", **keys)
    frame.support("A", type="fixed")
    frame.load(unit_weight=25)
    solution = sd.solve(frame)
    assert solution["Ry(A)"] == weight
    assert "γ A = 25·0.2 = 5" in repr(sd.worked(sd.solve(frame, shortcuts=False)))


def test_no_bar_is_weightless_in_silence():
    frame = sd.portal(6, 4)
    frame.bars("BC", EI=1, A=0.2)
    frame.load(unit_weight=25)
    with pytest.raises(sd.ModelError, match="AB has no area"):
        sd.solve(frame)
    frame.unload()
    frame.load("BC", unit_weight=25)
    assert sd.solve(frame)["Ry(A)"] == 15


@pytest.mark.parametrize("method", ["slope-deflection", "matrix", "force"])
def test_a_beam_on_rollers_alone(method):
    frame = sd.beam(["L", "L"], "roller", q="q")
    solution = sd.solve(frame, method=method)
    assert solution["M_BA"] == q * L**2 / 8
    assert "No support holds the beam along x" in solution.notes[0]
    frame.load("AB", qx=1)
    with pytest.raises(sd.ModelError, match="nothing holds it along x"):
        sd.solve(frame, method=method)


def test_the_largest_deflection_and_its_place():
    """A propped cantilever sags most at (15 − √33) L/16, by qL⁴/184.6 EI."""
    solution = sd.solve(sd.beam("L", "fixed roller", q="q"))
    assert "v = -0.005416 q L⁴/EI  0.5785 L from A" in repr(solution)
    assert "0.005416 q L⁴/EI ↓  0.5785 L" in repr(sd.worked(solution)["results"])
    assert "0,02889 ↓" in repr(sd.worked(solution.subs(q=1, L=2, EI=3), lang="fr")["results"])


def test_the_deflection_from_the_chord():
    """A settlement turns a simple beam, and leaves its 5qL⁴/384EI from the chord."""
    frame = sd.beam(4, q=3, EI=100)
    frame.load("B", dy=-1)
    solution = sd.solve(frame)
    assert solution.along("AB").extremes("v_chord").smallest == (2, Rational(-1, 10))
    assert "v = -1      4 from A  v = -0.1        2 from A" in repr(solution)
    assert "v_c = -0.1" in repr(sd.worked(solution, at=["AB:2"])["results"])
