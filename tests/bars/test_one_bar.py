"""One bar's equations and fixed-end actions, against the tables of the textbooks."""

import pytest
import sympy

import slopedeflect as sd

L, a, b, q, P, M, EI, EA, GJ, alpha, t, d = sympy.symbols("L a b q P M EI EA GJ alpha t d", positive=True)
phi_A, phi_B, psi, v_A, v_B, u_A, u_B = sympy.symbols("phi_A phi_B psi_AB v_A v_B u_A u_B", real=True)


def bar(length="L", **keys):
    frame = sd.Frame(A=(0, 0), B=(length, 0))
    frame.bars("AB", **{"EI": "EI"} | keys)
    return frame


def same(found, expected):
    return sympy.simplify(found - expected) == 0


@pytest.mark.parametrize(
    ("length", "load", "left", "right"),
    [
        ("L", {"qy": "-q"}, -q * L**2 / 12, q * L**2 / 12),
        ("L", {"qy": [0, "-q"]}, -q * L**2 / 30, q * L**2 / 20),
        ("L", {"qy": ["-q", 0]}, -q * L**2 / 20, q * L**2 / 30),
        ("L", {"qy": "-q", "to": "L/2"}, -11 * q * L**2 / 192, 5 * q * L**2 / 192),
        ("L", {"qy": "-q", "from_": "L/2"}, -5 * q * L**2 / 192, 11 * q * L**2 / 192),
        ("L", {"qy": "-q", "from_": "L/4", "to": "3*L/4"}, -11 * q * L**2 / 192, 11 * q * L**2 / 192),
        ("L", {"qy": [0, "-q"], "to": "L/2"}, -q * L**2 / 30, 3 * q * L**2 / 160),
        ("L", {"fy": "-P", "at": "L/2"}, -P * L / 8, P * L / 8),
        ("a + b", {"fy": "-P", "at": "a"}, -P * a * b**2 / (a + b) ** 2, P * a**2 * b / (a + b) ** 2),
        ("L", {"mz": "-M", "at": "L/2"}, M / 4, M / 4),
        ("L", {"alpha": "alpha", "top": 0, "bottom": "t", "depth": "d"}, -EI * alpha * t / d, EI * alpha * t / d),
    ],
)
def test_fixed_end_moments_clockwise(length, load, left, right):
    frame = bar(length)
    frame.load("AB", **load)
    actions = frame.fixed_end_actions("AB")
    assert (actions["FEM_AB"].rhs, actions["FEM_BA"].rhs) == (left, right)


def test_bazants_form():
    frame = bar()
    frame.load("AB", qy="-q")
    equations = frame.bar_equations("AB")
    assert equations["M_AB"].rhs == 2 * EI / L * (2 * phi_A + phi_B - 3 * psi) - q * L**2 / 12
    assert "M_BA = (2 EI/L) (2 φ_B + φ_A - 3 ψ_AB) + q L²/12" in repr(equations)


def test_gehlers_form():
    frame = bar(EA="EA")
    frame.load("AB", qy="-q")
    equations = frame.bar_equations("AB", "gehler")
    assert same(equations["M_AB"].rhs, -q * L**2 / 12 + EI * (4 * phi_A / L + 2 * phi_B / L + 6 * (v_A - v_B) / L**2))
    assert same(equations["T_AB"].rhs, -q * L / 2 + EI * (6 * (phi_A + phi_B) / L**2 + 12 * (v_A - v_B) / L**3))
    assert same(equations["N_AB"].rhs, EA * (u_A - u_B) / L)


def test_hinged_far_end():
    frame = bar(hinges="B")
    frame.load("AB", qy="-q")
    equations = frame.bar_equations("AB")
    assert same(equations["M_AB"].rhs, 3 * EI / L * (phi_A - psi) - q * L**2 / 8)
    assert equations["M_BA"].rhs == 0


def test_shear_strain_gives_timoshenkos_coefficients():
    moment = bar(GAs="S").bar_equations("AB")["M_AB"].rhs
    ratio = 12 * EI / (sympy.Symbol("S", positive=True) * L**2)
    assert same(moment.diff(phi_A), (4 + ratio) / (1 + ratio) * EI / L)
    assert same(moment.diff(phi_B), (2 - ratio) / (1 + ratio) * EI / L)


def test_space_bar_reads_as_bazants():
    frame = sd.Frame(a=(0, 0, 0), b=(0, "-L", 0))
    frame.bar(3, "a", "b", EI="EI", GJ="GJ")
    text = repr(frame.bar_equations(3))
    assert "M_3a,x = (2 EI/L) (2 φ_a,x + φ_b,x - 3 ψ_3,x)" in text
    assert "M_3a,y = (GJ/L) (φ_a,y - φ_b,y)" in text
