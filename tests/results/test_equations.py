"""The equations that are shown: against a hand calculation, and against the solution."""

import pytest
import sympy
from catalogue import SOLVED, case
from sympy import Rational

import slopedeflect as sd
from slopedeflect.model.notations import NOTATIONS

EI = sympy.Symbol("EI", positive=True)


def test_leaning_portal_by_hand():
    solution = sd.solve(case("leaning-portal"))
    B, C, sway = solution.unknowns
    equations = solution.equations
    assert sympy.expand(equations["M_BC"].rhs - (EI * (2 * B + C + 3 * sway / 8) - 30)) == 0
    assert equations["joint B"] == equations["B"]
    assert solution.system.matrix / EI == sympy.Matrix([[448, 160, 12], [160, 640, -60], [12, -60, 99]]) / 160
    assert list(solution.system.rhs) == [30, -30, Rational(85, 2)]
    (bar,) = solution.fictitious_bars
    assert (bar.name, bar.place) == ("I", "C:x")
    assert bar.translations == {"B": (1, Rational(-3, 4)), "C": (1, 0)}
    assert bar.chord_rotations == {"AB": Rational(1, 4), "BC": Rational(-1, 8), "CD": Rational(1, 4)}
    assert "(I) EI (0.075 φ_B - 0.375 φ_C + 0.61875 Δ₁) = 42.5" in repr(equations)
    assert r"\varphi_{\mathit{B}}" in equations._repr_markdown_()


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
@pytest.mark.parametrize("notation", ["bazant", "french"])
def test_every_equation_holds_and_the_system_is_symmetric(path, notation):
    solution = sd.solve(sd.load(path), False, shortcuts=notation == "bazant", notation=notation)
    values, matrix = dict(solution.unknowns), solution.system.matrix
    size = max([1e-9, *map(abs, solution.system.rhs)])
    assert all(abs(entry) < 1e-12 * max(map(abs, matrix)) for entry in matrix - matrix.T)
    stages = solution.elimination
    for name, equation in [*solution.equations.items(), *stages.remaining.items()]:
        if name[0] in "js":
            assert abs((equation.lhs - equation.rhs).xreplace(values)) < 1e-7 * size
    for equation in (equation for group in stages.groups for equation in group.values()):
        assert float(equation.rhs.xreplace(values)) == pytest.approx(float(values[equation.lhs]), rel=1e-7, abs=1e-12)
    for name, bar in solution.frame._model().bars.items():
        for near, far in (bar.nodes, bar.nodes[::-1]):
            if f"M_{near}{far}" in solution.equations:
                equation = solution.equations[f"M_{near}{far}"]
                assert abs(equation.rhs.xreplace(values) - solution.moment(name, near)) < 1e-7 * size


@pytest.mark.parametrize(("notation", "sign"), list(zip(NOTATIONS, [1, 1, 1, -1, -1])))
def test_signs_of_the_notations(notation, sign):
    solution = sd.solve(sd.beam(2, "fixed free", EI=1, q=3), notation=notation)
    assert solution.moment("AB", "A") == solution.reaction("A", "mz") == -6 * sign
    assert solution.rotation("B") == 4 * sign
    assert solution.translation("B", "y") == (6 if notation == "gehler" else -6)
    assert solution.shear("AB", "A") == solution.reaction("A", "fy") == 6
    assert solution.to_dict()["reactions"]["A"]["mz"] == "6"


def test_both_rotations_at_a_hinge():
    P = sympy.Symbol("P", positive=True)
    solution = sd.solve(case("two-rotations-at-a-hinge"))
    assert solution.rotation("B", bar="AB") == 2 * P / EI
    assert solution.rotation("B", bar="BC") == -4 * P / (3 * EI)
    with pytest.raises(sd.ModelError, match="name a bar"):
        sd.solve(case("hinge-on-both-bars")).rotation("B")


@pytest.mark.parametrize(
    ("name", "static", "kinematic"),
    [
        ("leaning-portal", 3, 3),
        ("symbolic-gable", 3, 5),
        ("three-span-beam", 2, 4),
        ("lightfoot-portal", 2, 7),
        ("two-rotations-at-a-hinge", 0, 4),
        ("hinge-on-both-bars", 2, 3),
        ("rigid-beam", 2, 2),
        ("spring-under-the-tip", 1, 2),
        ("bazant-table", 24, 16),
    ],
)
def test_degrees_of_indeterminacy(name, static, kinematic):
    assert sd.solve(case(name)).indeterminacy == (static, kinematic)


def test_open_axial_forces_are_said_to_be_so():
    assert "limit for equal EA" in sd.solve(case("axial-load-between-walls")).notes[0]
    assert sd.solve(case("hinge-on-both-bars")).notes == ()


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
def test_everything_displays(path):
    solution = sd.solve(sd.load(path))
    bar = next(iter(solution.frame._model().bars))
    for shown in (solution, solution.equations, solution.system, solution.elimination, solution.along(bar)):
        for text in (repr(shown), shown._repr_markdown_()):
            assert text.strip()
            assert not any(blot in text for blot in ("+ -", "- -", "e-17", "nan", "-0 "))
