"""Space frames: Bažant's table of 1951, and closed forms with torsion."""

import math

import pytest
import sympy
from catalogue import case

import slopedeflect as sd
from slopedeflect.model.sections import saint_venant

L, a, b, q, P, T, EI, GJ = sympy.symbols("L a b q P T EI GJ", positive=True)


def test_bazants_table():
    solution = sd.solve(case("bazant-table"))
    values = {str(key): value for key, value in solution.unknowns.items()}
    assert [values[f"Delta_{i}"] for i in "1234"] == pytest.approx([1.6823, 2.9767, 0.0068, -0.2924], abs=6e-5)
    assert float(solution.moment("3", "d", "y")) == pytest.approx(9.5585, abs=6e-5)
    groups = [list(group) for group in solution.elimination.groups]
    assert groups == [[f"phi_{node},{axis}" for node in "abcd"] for axis in "xyz"]
    assert list(solution.elimination.remaining) == ["sway I", "sway II", "sway III", "sway IV"]
    assert "M_3a,y" in solution.equations
    assert float(solution.fictitious_bars[1].chord_rotations["8,x"]) == -1 / 4


@pytest.mark.parametrize(
    ("name", "printed", "load"),
    [
        ("a,x", {"phi_a,x": 12.02, "phi_b,x": 3.42, "phi_d,x": -1.02, "Delta_2": 1.56}, 0),
        ("a,y", {"phi_a,y": 25.04, "phi_b,y": -0.50, "phi_d,y": 6.95, "Delta_1": -3.99}, 8.4),
        (
            "a,z",
            {"phi_a,z": 6.24, "phi_b,z": 0.85, "phi_d,z": 1.73}
            | dict(zip(["Delta_1", "Delta_2", "Delta_3", "Delta_4"], [0.51, 0.865] * 2)),
            0,
        ),
        (
            "I",
            {"phi_a,y": -3.99, "phi_d,y": -3.99, "Delta_1": 4.398, "Delta_3": 0.408}
            | {f"phi_{n},z": 0.51 for n in "abcd"},
            5,
        ),
    ],
)
def test_bazants_printed_equations(name, printed, load):
    equation = sd.solve(case("bazant-table")).equations[name]
    coefficients = {str(key): float(value) for key, value in equation.lhs.as_coefficients_dict().items()}
    assert coefficients == pytest.approx(printed, rel=0.01)
    assert float(equation.rhs) == pytest.approx(load)


@pytest.mark.parametrize("shortcuts", [True, False])
def test_bent_cantilever(shortcuts):
    solution = sd.solve(sd.example("bent-cantilever"), shortcuts=shortcuts)
    assert sympy.simplify(solution.translation("C", "z") + P * (a**3 + b**3) / (3 * EI) + P * a * b**2 / GJ) == 0
    first = solution.along("AB")
    assert (first.T, first.Vz, first.N, first.Mz) == (-P * b, P, 0, 0)
    assert sympy.expand(first.My + P * (a - first.x)) == 0


def test_corner_grid_under_a_force_at_the_corner():
    """By symmetry each arm takes P/2; equal turns at the corner give the torque P L GJ / (4 (EI + GJ))."""
    frame = sd.example("corner-grid").subs(q=0)
    frame.load("B", fz="-P")
    assert sympy.simplify(sd.solve(frame).moment("AB", "A", "x") + P * L * GJ / (4 * (EI + GJ))) == 0


def table(GJ):
    corners = {"a": (0, "L"), "b": (0, 0), "c": ("L", 0), "d": ("L", "L")}
    frame = sd.Frame(
        {name: (*xy, "L") for name, xy in corners.items()} | {n.upper(): (*xy, 0) for n, xy in corners.items()}
    )
    frame.bars("ab", "bc", "cd", "da", "Aa", "Bb", "Cc", "Dd", EI="EI", GJ=GJ)
    frame.support(*"ABCD", type="fixed")
    frame.load("bc", qz="-q")
    return frame


def test_what_torsion_is_worth():
    """Without torsion the loaded side is a plane portal with k = 1, whose corners take qL²/18."""
    moment = sd.solve(table("GJ")).moment("bc", "c", "y")
    assert moment.subs(GJ, 0) == sd.solve(table(0)).moment("bc", "c", "y") == q * L**2 / 18
    assert moment.subs(GJ, EI) / (q * L**2) > sympy.Rational(1, 18)


def test_table_with_symbolic_loads():
    tables = case("bazant-table")
    tables.load("a", fx="H")
    sway = sd.solve(tables).translation("a", "x")
    assert float(sway.subs(sympy.Symbol("H", positive=True), 0)) == pytest.approx(1.6823, abs=6e-5)


def shaft(**keys):
    frame = sd.Frame(A=(0, 0, 0), B=("L", 0, 0))
    frame.bars("AB", **keys)
    frame.support("A", type="fixed")
    return frame


def test_torque_along_a_bar_splits_by_the_lever_rule():
    frame = shaft(EI="EI", GJ="GJ")
    frame.support("B", type="fixed")
    frame.load("AB", at="L/4", mx="T")
    solution = sd.solve(frame)
    assert (solution.reaction("A", "mx"), solution.reaction("B", "mx")) == (-3 * T / 4, -T / 4)


@pytest.mark.parametrize("nothing", [{"GJ": 0}, {"J": 0}])
def test_torsion_neglected_by_default_is_neglected_in_a_bar_with_its_own_section(nothing):
    frame = shaft(E=1, nu=0.25, section={"d": 2})
    frame.defaults(**nothing)
    with pytest.raises(sd.ModelError, match="GJ = 0 in AB"):
        sd.solve(frame)


def test_no_torsion_names_the_free_rotation():
    with pytest.raises(sd.ModelError, match="GJ = 0 in AB, nothing resists the rotation of B about x"):
        sd.solve(shaft(EI="EI", GJ=0))


@pytest.mark.parametrize(
    ("section", "J"),
    [
        ({"d": 2}, math.pi / 2),
        ({"d": 4, "t": 1}, 15 * math.pi / 2),
        ({"b": 1, "h": 1}, 0.1406),
        ({"b": 2, "h": 1}, 0.4574),
    ],
)
def test_torsion_constants(section, J):
    frame = shaft(E=5, nu=0.25, section=section).subs(L=2)
    frame.load("B", mx=1)
    assert float(sd.solve(frame).rotation("B", "x")) == pytest.approx(1 / J, rel=3e-4)


def test_saint_venants_series():
    """Timoshenko and Goodier's table."""
    assert [saint_venant(ratio) for ratio in (1.2, 1.5, 3, 10)] == pytest.approx([0.166, 0.196, 0.263, 0.312], abs=5e-4)
    assert "eight digits" in sd.solve(case("bazant-table"), True).notes[0]


def test_tripod_of_hinged_bars():
    frame = sd.Frame(T=(0, 0, 4), A=(3, 0, 0), B=(-3, 0, 0), C=(0, 3, 0))
    for foot in "ABC":
        frame.bars(foot + "T", EI=1, GJ=1, hinges=[foot, "T"])
        frame.support(foot, type="pinned")
    frame.load("T", fz=-8)
    solution = sd.solve(frame)
    assert [solution.axial_force(foot + "T", "T") for foot in "ABC"] == [-5, -5, 0]
    assert solution.indeterminacy.static == 0
