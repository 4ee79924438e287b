"""The three methods solve different equations, and must agree."""

import pytest
import sympy
from catalogue import SOLVED, answer, assert_agrees, case, from_tables
from random_frames import random_tables
from sympy import Matrix

import slopedeflect as sd
from slopedeflect.calculation.quantities import (
    MOMENT,
    ROTATION,
    SHEAR,
    SUPPORT_FORCE,
    SUPPORT_MOMENT,
    TENSION,
    TRANSLATION,
)

L, q, EI = sympy.symbols("L q EI", positive=True)
KEYS = ("displacements", "reactions", "end_forces")


def others(frame):
    return ["matrix"] if frame._model().space else ["matrix", "force"]


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
def test_they_agree_exactly_on_the_cases(path):
    frame = sd.load(path)
    reference = sd.solve(frame, True)._analysis
    for method in others(frame):
        solution = sd.solve(frame, True, method=method)
        field, lines = solution._analysis.field, solution._analysis.lines
        for line in reference.lines.of(MOMENT, SHEAR, TENSION, ROTATION, TRANSLATION, SUPPORT_FORCE, SUPPORT_MOMENT):
            assert field.is_zero(lines[line.key].value - field.of(reference.field.expr(line.value))), (method, line.key)
        expected = answer(path)
        assert_agrees(sd.solve(frame, False, method=method).to_dict(expected.get("sections", {})), expected, 1e-9)
        assert repr(solution) and repr(solution.equations)


@pytest.mark.parametrize("space", [False, True], ids=["plane", "space"])
@pytest.mark.parametrize("seed", range(60))
def test_they_agree_on_random_frames(seed, space, tmp_path):
    frame = from_tables(random_tables(500 + seed, space), tmp_path)
    try:
        expected = sd.solve(frame, False).to_dict()
    except sd.ModelError:
        for method in others(frame):
            with pytest.raises(sd.ModelError):
                sd.solve(frame, False, method=method)
        return
    for method in others(frame):
        for exact in (False, None):
            assert_agrees(sd.solve(frame, exact, method=method).to_dict(), {key: expected[key] for key in KEYS}, 1e-9)


def test_araujos_matrix_entry_for_entry():
    system = sd.solve(case("araujo-two-level"), method="matrix", notation="gehler").system
    assert system.matrix == Matrix(
        [
            [2400, 1200, 0, 0, 0, 0, 0, 0, 0],
            [1200, 6000, 1200, 0, 0, 0, 240, -240, -720],
            [0, 1200, 5280, 1200, 0, 240, 0, -240, 0],
            [0, 0, 1200, 2880, 240, 0, 0, -240, 720],
            [0, 0, 0, 240, 1680, 600, 0, -240, 360],
            [0, 0, 240, 0, 600, 2880, 600, -240, 0],
            [0, 240, 0, 0, 0, 600, 1680, -240, -360],
            [0, -240, -240, -240, -240, -240, -240, 480, 0],
            [0, -720, 0, 720, 360, 0, -360, 0, 864],
        ]
    )
    assert list(system.rhs) == [2500, 0, 0, -2800, -1140, 0, 1440, -600, 9408]


def close(matrix, printed):
    return [float(entry) for entry in matrix] == pytest.approx([entry for row in printed for entry in row], rel=0.01)


def test_lightfoots_seven_by_seven():
    solution = sd.solve(case("lightfoot-portal"), method="matrix", notation="gehler")
    assert list(map(str, solution.unknowns)) == ["phi_B", "v_B", "u_B", "phi_C", "v_C", "u_C", "phi_D"]
    printed = [
        [53846, 3560, -1457, 16667, -4167, 0, 0],
        [3560, 53155, -21789, 4167, -694, 0, 0],
        [-1457, -21789, 109239, 0, 0, -100000, 0],
        [16667, 4167, 0, 49333, -3898, -922, 8000],
        [-4167, -694, 0, -3898, 44937, 12882, 269],
        [0, 0, -100000, -922, 12882, 103834, -922],
        [0, 0, 0, 8000, 269, -922, 16000],
    ]
    assert close(solution.system.matrix, printed)
    leg = solution.matrices("AB")
    assert leg.rho == leg.T * leg.k * leg.T.T
    assert close(leg.block("A", "B"), [[10256, -607, -1457], [607, -52461, 21789], [1457, 21789, -9239]])
    assert close(solution.matrices("BC").fixed, [[-2.5], [-0.667], [0], [12.5], [-8.33], [0]])
    assert list(map(float, solution.axial_comparison["M_AB"])) == pytest.approx([-0.5536, -0.4605], abs=5e-5)


def test_lightfoots_link_matrix():
    solution = sd.solve(case("lightfoot-portal"), method="matrix", notation="gehler", axial=False)
    links, unit = solution.links, Matrix.eye(4).tolist()
    sway = [[0, 0, value, 0] for value in (1.082, 0.417, -0.292, -1.041)]
    assert close(links.theta, [unit[0], sway[0], unit[0], sway[1], unit[1], sway[2], unit[1], sway[3], unit[3]])
    assert links.theta.T * links.k * links.theta == solution.system.matrix
    printed = [[53846, 16667, 1247, 0], [16667, 49333, 1955, 8000], [1247, 1955, 620, -999], [0, 8000, -999, 16000]]
    assert close(solution.system.matrix, printed)


def test_the_french_order_of_freedoms():
    solution = sd.solve(case("cantilever"), method="matrix", notation="french")
    assert list(map(str, solution.unknowns)) == ["u_A", "v_A", "Omega_A"]
    assert list(solution.system.rhs)[1:] == [-q * L / 2, -q * L**2 / 12]


def test_propped_cantilever_by_the_force_method():
    solution = sd.solve(sd.example("propped-cantilever"), method="force")
    assert solution.redundants == ("Ry(B)",)
    assert (solution.system.matrix[0], solution.system.rhs[0]) == (L**3 / (3 * EI), q * L**4 / (8 * EI))
    named = sd.solve(sd.example("propped-cantilever"), method="force", redundants="Mr(A)")
    assert (named.system.matrix[0], named.system.rhs[0]) == (L / (3 * EI), -q * L**3 / (24 * EI))
    assert named.subs(L=4, q=2).moment("AB", "A") == -4


@pytest.mark.parametrize(
    ("frame", "redundants"),
    [
        (sd.portal(), {"Rx(D)", "Ry(D)", "Mr(D)"}),
        (sd.portal(supports="pinned"), {"Rx(D)"}),
        (sd.beam([4, 5, 6]), {"M(BC,B)", "M(CD,C)"}),
        (sd.beam(4, "fixed fixed"), {"Ry(B)", "Mr(B)"}),
    ],
)
def test_redundants_as_a_person_would_choose_them(frame, redundants):
    assert set(sd.solve(frame, method="force").redundants) == redundants


@pytest.mark.parametrize(
    ("redundants", "words"),
    [
        (["Rx(A)", "Rx(D)"], "makes the structure a mechanism"),
        (["Rx(A)", "Ry(A)", "Mr(A)", "Mr(D)"], "too many"),
        (["Ry(B)"], "is no reaction"),
    ],
)
def test_redundants_that_will_not_do(redundants, words):
    with pytest.raises(sd.ModelError, match=words):
        sd.solve(sd.portal(), method="force", redundants=redundants)


@pytest.mark.parametrize(
    "name", ["leaning-portal", "araujo-two-level", "symbolic-portal", "spring-under-the-tip", "rigid-beam"]
)
@pytest.mark.parametrize("notation", ["gehler", "kassimali"])
def test_flexibility_by_unit_loads_is_the_inverse_stiffness(name, notation):
    duality = sd.solve(case(name), True, notation=notation).duality
    assert (duality.flexibility * duality.stiffness).applyfunc(sympy.cancel) == Matrix.eye(len(duality.coordinates))


def test_count_of_unknowns():
    assert sd.solve(case("araujo-two-level")).duality.unknowns == {"slope-deflection": 8, "matrix": 9, "force": 9}
    assert sd.solve(sd.beam(4, "fixed free", EI=1)).duality.flexibility[0, 0] == 4


def test_least_work_shares_out_the_moments_of_rigid_bars_as_equal_stiffness_would():
    """Two equal spans have qL²/8 over the middle support."""
    solution = sd.solve(sd.beam([4, 4], "pinned roller roller", q=3, EI="rigid"))
    assert float(solution.moment("AB", "B")) == pytest.approx(6)
