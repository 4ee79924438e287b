"""Releases, guides and trusses, against the textbook's own results."""

import re
import warnings

import pytest
import sympy
from sympy import Rational

import slopedeflect as sd

q, L, P, EI, EA = sympy.symbols("q L P EI EA", positive=True)
each_method = pytest.mark.parametrize("method", ["slope-deflection", "matrix", "force"])


@each_method
@pytest.mark.parametrize("released", [False, True])
def test_a_guide_and_a_shear_release_are_half_of_a_clamped_beam(released, method):
    frame = sd.beam("L", "fixed fixed" if released else "fixed guided", q="q")
    frame.bars("AB", EI="EI", releases={"B": ["V"] if released else []})
    solution = sd.solve(frame, method=method)
    assert (solution["M_AB"], solution["M_BA"], solution["V_BA"]) == (-q * L**2 / 3, -q * L**2 / 6, 0)
    assert solution.along("AB").at("L")["y"] == -q * L**4 / (24 * EI)
    assert solution["slip(AB,B,v)" if released else "uy(B)"] == -q * L**4 / (24 * EI)
    assert solution.indeterminacy.static == 2
    assert solution.duality.flexibility == sympy.Matrix([[L**3 / (12 * EI)]])


@each_method
@pytest.mark.parametrize("stretches", [{}, {"EA": "EA"}])
def test_an_axial_release_sends_the_load_to_the_other_end(stretches, method):
    frame = sd.beam("L", "fixed fixed")
    frame.bars("AB", EI="EI", releases={"A": "N"}, **stretches)
    frame.load("AB", qx="q")
    solution = sd.solve(frame, method=method)
    assert (solution["Rx(A)"], solution["Rx(B)"]) == (0, -q * L)
    assert solution.along("AB").at(0)["x"] == (q * L**2 / (2 * EA) if stretches else 0)


def test_a_release_of_the_moment_is_a_hinge():
    hinged, released = sd.beam(4, "fixed fixed", q=1), sd.beam(4, "fixed fixed", q=1)
    hinged.bars("AB", EI="EI", hinges=["B"])
    released.bars("AB", EI="EI", releases={"B": ["m"]})
    assert released._model() == hinged._model()


@pytest.mark.parametrize("method", ["slope-deflection", "matrix"])
@pytest.mark.parametrize(("force", "sizes"), [("My", (0, 8, 12)), ("Mz", (0, 12, 8)), ("T", (0, 12, 12))])
def test_single_moments_in_space(force, sizes, method):
    """The released plane is a propped cantilever, and the other stays clamped."""
    frame = sd.Frame(A=(0, 0, 0), B=("L", 0, 0))
    frame.bars("AB", EI="EI", GJ="GJ", releases={"B": [force]})
    frame.support("A", "B", type="fixed")
    frame.load("AB", qy="q", qz="q")
    frame.load("B", rx=1 if force == "T" else 0)
    solution = sd.solve(frame, method=method)
    assert [abs(solution.moment("AB", "A", axis)) for axis in "xyz"] == [size and q * L**2 / size for size in sizes]


def test_a_mechanism_names_the_release():
    frame = sd.beam(4)
    frame.bars("AB", EI=1, releases={"B": ["V"]})
    with pytest.raises(sd.ModelError, match=r"AB slides at B.*remove a release"):
        sd.solve(frame)
    frame.bars("AB", EI=1, releases={"B": ["T"]})
    with pytest.raises(sd.ModelError, match="Choose from N, V or M"):
        sd.solve(frame)


@pytest.mark.parametrize(
    ("angle", "divisor"), [(36.87, 12), ("atan(3/4)", 12), (None, 3), ("90 + atan(3/4)", 3), (126.87, 3)]
)
def test_a_guide_on_a_slope_of_three_in_four(angle, divisor):
    """Along the bar it is a clamp, and across it a line of symmetry."""
    frame = sd.Frame(A=(0, 0), B=(4, 3))
    frame.bars("AB", EI=1)
    frame.support("A", type="fixed")
    frame.support("B", type="guided", **({"angle": angle} if angle else {}))
    frame.load("AB", qn=-2)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert sd.solve(frame, True)["M_AB"] == Rational(-50, divisor)


def three_bars(**keys):
    frame = sd.Frame(A=(-3, 4), B=(0, 4), C=(3, 4), D=(0, 0))
    frame.bars("AD", "BD", "CD", truss=True, **keys)
    frame.support("A", "B", "C", type="pinned")
    frame.load("D", fy="-P")
    return frame


@each_method
@pytest.mark.parametrize("keys", [{"EA": "EA"}, {"EA": "EA", "EI": "EI"}, {"E": "E", "section": {"d": 1}}, {}])
def test_the_three_bar_truss(keys, method):
    """The middle bar takes P/(1 + 2 cos³θ), and no page says anything of moments or shears."""
    solution = sd.solve(three_bars(**keys), method=method)
    assert solution["N(BD)"] == P / (1 + 2 * Rational(4, 5) ** 3)
    for text in (repr(solution), repr(sd.worked(solution)), repr(sd.worked(solution, lang="fr"))):
        assert not re.search(r"[MV𝔐]_[ABCD]{2}|ψ|φ|[Ee]nd moment|fléchissant", text), text


@pytest.mark.parametrize("method", ["slope-deflection", "matrix"])
def test_a_tripod(method):
    """Each leg takes a third of the load, times its length over its height."""
    frame = sd.Frame(A=(3, 0, 0), B=(-1.5, "1.5*sqrt(3)", 0), C=(-1.5, "-1.5*sqrt(3)", 0), D=(0, 0, 4))
    frame.defaults(truss=True, EA="EA")
    frame.bars("AD", "BD", "CD")
    frame.support("A", "B", "C", type="pinned")
    frame.load("D", fz=-12)
    solution = sd.solve(frame, method=method)
    assert solution["N(BD)"] == -5
    assert not re.search(r"[MV𝔐]_[ABCD]{2}|ψ|φ|GJ", repr(sd.worked(solution)))


def test_a_truss_bar_needs_its_EI_under_a_load_across_it():
    frame = three_bars(EA=1)
    frame.load("BD", qy=-1)
    assert sd.solve(frame)
    frame.load("BD", qx=1)
    with pytest.raises(sd.ModelError, match="BD: a load bends this truss bar, which has no EI"):
        sd.solve(frame)
    frame.bars("BD", truss=True, EA=1, EI=1)
    assert sd.solve(frame).along("BD").at(2)["M"] == -2
