"""Loads, temperatures and stiffnesses that vary along a bar, against EI v″ = M integrated here."""

import mpmath
import numpy as np
import pytest
import sympy
from calculator import follow, solved_letters
from sympy import Rational, pi, sin

import slopedeflect as sd

w, L, EI, alpha, T, h = sympy.symbols("w L EI alpha T h", positive=True)
each_method = pytest.mark.parametrize("method", ["slope-deflection", "matrix", "force"])


def clamped(q):
    """The end moments, clockwise, from EI v⁗ = −q with v = v′ = 0 at both ends."""
    x, constants = sympy.Symbol("x", positive=True), sympy.symbols("c:4")
    v = -sympy.sympify(q.replace("^", "**"), {"w": w, "L": L, "x": x})
    for constant in constants:
        v = sympy.integrate(v, x) + constant
    v = v.subs(sympy.solve([v.diff(x, n).subs(x, at) for n in (0, 1) for at in (0, L)], constants))
    return v.diff(x, 2).subs(x, 0), -v.diff(x, 2).subs(x, L)


@each_method
@pytest.mark.parametrize(
    "q", ["w*x/L", "w*x^2/L^2", "w*sin(pi*x/L)", "w*cos(pi*x/L)", "w*exp(-x/L)", "w*sqrt(x/L)", "w + w*x^3"]
)
def test_fixed_end_moments_in_closed_form(q, method):
    solution = sd.solve(sd.beam(["L"], "fixed fixed", q=q, along="x"), method=method)
    assert not solution.notes
    for found, expected in zip((solution["M_AB"], solution["M_BA"]), clamped(q)):
        assert not found.has(sympy.Float)
        assert sympy.simplify(found - expected) == 0


def test_a_sine_load_on_a_simple_beam():
    diagram = sd.solve(sd.beam(["L"], q=w * sin(pi * sympy.Symbol("s") / L), along="s")).along("AB")
    assert diagram["M"] == w * L**2 * sin(pi * diagram.x / L) / pi**2
    assert diagram.extremes("v").smallest == (L / 2, -w * L**4 / (pi**4 * EI))


@pytest.mark.parametrize("exact", [True, False, None])
def test_quadrature_has_full_precision(exact):
    """A quarter of an ellipse has a vertical tangent at its end."""
    solution = sd.solve(sd.beam(1, "fixed fixed", q="sqrt(1 - x^2)", EI=1, along="x"), exact)
    assert float(solution["M_BA"]) == pytest.approx(float(pi / 16 - Rational(2, 15)), rel=1e-13)
    assert any("quadrature" in note for note in solution.notes) == bool(exact)


@each_method
@pytest.mark.parametrize(
    ("text", "rigidity"),
    [("(8 - x)/4", lambda x: (8 - x) / 4), ("2 - sin(x)", lambda x: 2 - mpmath.sin(x))],
)
def test_a_tapered_propped_cantilever(text, rigidity, method):
    """The prop's force closes the gap at the tip, by Mohr's integral."""
    prop = 1.5 * mpmath.quad(lambda x: (4 - x) ** 3 / rigidity(x), [0, 4])
    prop /= mpmath.quad(lambda x: (4 - x) ** 2 / rigidity(x), [0, 4])
    solution = sd.solve(sd.beam(4, "fixed roller", q=3, EI=f"EI*({text})", along="x"), method=method)
    assert float(solution["Ry(B)"]) == pytest.approx(float(prop), rel=1e-13)


def test_a_section_that_varies_gives_stiffness_and_weight():
    frame = sd.Frame(A=(0, 0), B=(2, 0))
    frame.bars("AB", E=12, section={"b": 1, "h": "2 - x/2"}, along="x")
    frame.support("A", type="fixed")
    frame.load(unit_weight=1)
    drop = mpmath.quad(lambda x: ((2 - x) ** 2 / 2 + (2 - x) ** 3 / 12) * (2 - x) / (2 - x / 2) ** 3, [0, 2])
    solution = sd.solve(frame)
    assert solution["Ry(A)"] == 3
    assert float(solution["uy(B)"]) == pytest.approx(-float(drop), rel=1e-13)


@each_method
@pytest.mark.parametrize(
    "faces",
    [{"top": [0, "-T/2"], "bottom": [0, "T/2"]}, {"top": "-T*x/(2*L)", "bottom": "T*x/(2*L)", "along": "x"}],
)
def test_a_curvature_that_grows_along_a_cantilever(faces, method):
    frame = sd.beam("L", "fixed free")
    frame.load("AB", alpha="alpha", depth="h", **faces)
    solution, kappa = sd.solve(frame, method=method, notation="kassimali"), alpha * T / h
    assert (solution.rotation("B"), solution.translation("B", "y")) == (kappa * L / 2, kappa * L**2 / 6)


@pytest.mark.parametrize("values", [[0, "-w", 0], np.array([0, -w, 0]), (0, "-w/2", "-w", "-w/2", 0)])
def test_a_list_of_intensities(values):
    frame = sd.beam("L", "fixed fixed")
    frame.load("AB", qy=values)
    assert sd.solve(frame)["M_BA"] == 5 * w * L**2 / 96


def test_a_ramp_from_right_to_left():
    """6 at x = 1 and nothing at x = 4: a total of 9 at x = 2."""
    frame = sd.beam(6)
    frame.load("AB", qy=[0, -6], from_=4, to=1)
    assert sd.solve(frame)["Ry(B)"] == 3


def test_values_are_put_in_round_the_distance(tmp_path):
    frame = sd.beam("L", "fixed fixed", q="w*x^2 kN/m", along="x", units={"force": "N", "length": "m"})
    frame.subs(L=2).save(tmp_path / "beam.toml")
    assert sd.solve(sd.load(tmp_path / "beam.toml"))["M_BA"] == 1000 * w * 2**4 / 30
    assert sd.solve(frame).evaluate(L=2, w=3, EI=1)["reactions"]["B"]["mz"] == pytest.approx(-1600)


@pytest.mark.parametrize("lang", ["en", "fr"])
def test_a_page_finds_the_fixed_end_moments(lang):
    frame = sd.beam([6, 4], "fixed roller fixed", q=["12*sin(pi*x/6)", None], along="x")
    frame.load("BC", qy=[0, -24, 0])
    frame.load("BC", alpha=1e-5, top=[0, -15], bottom=[0, 15], depth=0.5)
    solution = sd.solve(frame, notation="hibbeler")
    step = sd.worked(solution, lang=lang)["fixed_end"]
    assert "∫[0 … 1] sin(π ξ) ξ (1 - ξ)² dξ" in repr(step) and "5 q L²/96" in repr(step)
    assert follow(step.blocks, solved_letters(solution)) >= 12


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"EI": "EI*(2 - x)"}, "Bar AB: .* a stiffness comes to zero"),
        ({"EI": "EI*(2 - x)^2"}, "Bar AB: .* a stiffness comes to zero"),
        ({"EI": "EI*x"}, "positive and finite at A"),
        ({"q": "1/(x - 1)"}, "not real and finite"),
        ({"q": "sqrt(3 - x)"}, "not real and finite"),
        ({"q": "sqrt(1 + (x/a)^3)"}, "quadrature needs numbers for a"),
        ({"q": "x", "symbols": {"x": 1}}, r"Remove it from \[symbols\]"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(sd.ModelError, match=words):
        sd.solve(sd.beam(4, "fixed roller", along="x", **{"q": 1, **options}))


def test_the_distance_is_no_position():
    frame = sd.beam(4)
    frame.load("AB", qy="-x", to="x", along="x")
    with pytest.raises(sd.ModelError, match="x is the distance along the bar"):
        sd.solve(frame)
