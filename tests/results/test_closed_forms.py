"""Closed forms against the formula books, and what a solution does with them."""

import pytest
import sympy
from catalogue import case
from sympy import Rational, sqrt

import slopedeflect as sd
from slopedeflect.algebra.exact import Exact
from slopedeflect.analysis import arithmetic

L, h, a, b, f, q, P, H, EI, GJ = sympy.symbols("L h a b f q P H EI GJ", positive=True)


def same(found, expected):
    return sympy.simplify(found - expected) == 0


def test_propped_cantilever_as_the_book_prints_it():
    solution = sd.solve(sd.example("propped-cantilever"))
    assert solution.moment("AB", "A") == -q * L**2 / 8
    assert solution.reaction("B", "fy") == 3 * q * L / 8
    assert solution.rotation("B") == -q * L**3 / (48 * EI)
    assert solution.to_dict()["reactions"]["A"]["mz"] == "q*L**2/8"
    bar = solution.along("AB")
    assert same(bar.M, -q * (L - bar.x) * (L - 4 * bar.x) / 8)
    assert same(bar.deflection, -q * bar.x**2 * (L - bar.x) * (3 * L - 2 * bar.x) / (48 * EI))
    assert bar.extremes() == ((0, -q * L**2 / 8), (5 * L / 8, 9 * q * L**2 / 128))
    assert bar.contraflexure() == [L / 4]
    at, sag = bar.extremes("deflection").smallest
    assert same(at, L * (15 - sqrt(33)) / 16)
    assert same(sag, -q * L**4 * (39 + 55 * sqrt(33)) / (65536 * EI))


def test_clamped_beam_has_its_contraflexure_at_the_gauss_points():
    bar = sd.solve(sd.beam("L", "fixed fixed", q="q")).along("AB")
    assert all(map(same, bar.contraflexure(), [L * (3 - sqrt(3)) / 6, L * (3 + sqrt(3)) / 6]))
    assert bar.extremes("deflection").smallest == (L / 2, -q * L**4 / (384 * EI))


def test_triangular_load_peaks_at_the_root_of_a_third():
    frame = sd.beam("L")
    frame.load("AB", qy=[0, "-q"])
    at, peak = sd.solve(frame).along("AB").extremes().largest
    assert same(at, L / sqrt(3))
    assert same(peak, q * L**2 / (9 * sqrt(3)))


def test_cantilever_of_the_french_course():
    E, I, S, F = sympy.symbols("E I S F", positive=True)
    solution = sd.solve(case("cantilever"), notation="french")
    assert solution.rotation("A") == q * L**3 / (6 * E * I)
    assert solution.translation("A", "y") == -q * L**4 / (8 * E * I)
    assert solution.translation("A", "x") == F * L / (E * S)
    assert solution.moment("AB", "B") == -q * L**2 / 2


def test_two_hinged_gable_by_kleinlogels_formula():
    solution = sd.solve(sd.gable("2*a", supports="pinned", q="q"))
    k, m = h / sqrt(a**2 + f**2), 1 + f / h
    assert same(solution.moment("AB", "B"), q * (2 * a) ** 2 * (3 + 5 * m) / (16 * (2 * (k + 1) + m + m * (1 + 2 * m))))


def test_portal_splits_into_one_factored_term_for_each_load():
    Ib, Ic = sympy.symbols("EI_b EI_c", positive=True)
    k = Ib * h / (Ic * L)
    moment = sd.solve(case("symbolic-portal")).moment("BC", "C")
    assert same(moment, q * L**2 / (6 * (k + 2)) + H * h * 3 * k / (2 * (6 * k + 1)))
    assert len(moment.args) == 2
    assert not moment.atoms(sympy.Float)


def test_symbolic_angle():
    frame = sd.Frame(A=(0, 0), B=("L*cos(t)", "L*sin(t)"))
    frame.bars("AB", EI="EI")
    frame.support("A", type="fixed")
    frame.load("B", fy="-P")
    t = sympy.Symbol("t", positive=True)
    solution = sd.solve(frame, shortcuts=False)
    assert same(solution.moment("AB", "A"), -P * L * sympy.cos(t))
    assert same(solution.translation("B", "y"), -P * L**3 * sympy.cos(t) ** 2 / (3 * EI))


def test_tapered_cantilever_in_closed_form():
    """Depth 2 at the wall and 1 at the tip: the sag is ∫ P x² / (EI (1 + x/L)³) dx."""
    frame = sd.Frame(A=(0, 0), B=("L", 0))
    frame.bars("AB", EI="EI", haunch=[[0, 2], ["L", 1]])
    frame.support("A", type="fixed")
    frame.load("B", fy="-P")
    solution, sag = sd.solve(frame, True), P * L**3 / EI * (sympy.log(2) - Rational(5, 8))
    assert same(solution.translation("B", "y"), -sag)
    assert same(solution.along("AB").deflection.subs(solution.along("AB").x, L), -sag)


def test_a_haunch_without_a_practical_closed_form_offers_numbers(monkeypatch):
    monkeypatch.setattr(arithmetic, "PATIENT", 1000)
    with pytest.raises(sd.ModelError, match=r"haunch of AB has no practical closed form.*--numeric"):
        sd.solve(case("haunched-beam"), True)


def test_substituting_does_not_solve_again(monkeypatch):
    solution = sd.solve(case("symbolic-gable"))
    monkeypatch.setattr(Exact, "factorise", lambda self, rows: pytest.fail("solved again"))
    partly = solution.subs(a=4, f=3).subs({h: "5/2"})
    assert partly.moment("AB", "A") == sympy.expand(solution.moment("AB", "A").subs({a: 4, f: 3, h: Rational(5, 2)}))
    assert partly.subs(q=0, H=0).moment("AB", "A") == 0
    assert solution.moment("AB", "A").free_symbols == {a, f, h, q, H}


def test_substituting_beyond_the_assumed_order_is_still_right():
    solution = sd.solve(case("symbolic-positions"))
    assert solution.notes == ("Along AB the closed form assumes 0 ≤ a ≤ b ≤ L.",)
    swapped = solution.subs(L=6, a=5, b=1, q=0, P=216)
    prop = 216 * 5**2 * (3 * 6 - 5) / Rational(2 * 6**3)
    assert swapped.reaction("B", "fy") == prop
    assert swapped.along("AB").at(3)["M"] == prop * 3 - 216 * 2
    with pytest.raises(sd.ModelError, match="off the bar"):
        solution.subs(a=7)


def test_a_special_geometry_is_solved_again():
    flat = sd.solve(sd.gable(q="q")).subs(f=0)
    assert same(flat.moment("AB", "B"), q * L**2 / (6 * (h / L + 2)))
    assert "solved again" in flat.notes[-1]


def test_order_that_cannot_be_deduced_asks_for_values():
    frame = sd.beam("L")
    frame.load("AB", at="a", fy="-P")
    assert same(sd.solve(frame).reaction("B", "fy"), P * a / L)
    frame.load("AB", at="b", fy="-P")
    with pytest.raises(sd.ModelError, match=r"order of . and . along it cannot be deduced.*values to a and b"):
        sd.solve(frame)


def test_length_that_depends_on_an_order():
    frame = sd.Frame(A=(0, 0), B=("a", 0), C=("L", 0))
    frame.bars("AB", "BC", EI="EI")
    frame.support("A", "C", type="pinned")
    frame.load("B", fy="-P")
    with pytest.raises(sd.ModelError, match="Give sample values to L and a"):
        sd.solve(frame)
    frame.symbols(a=2, L=5)
    solution = sd.solve(frame)
    assert solution.translation("B", "y") == -P * a**2 * (L - a) ** 2 / (3 * EI * L)
    assert solution.notes == ("The closed form assumes L - a > 0.",)


def test_a_peak_that_depends_on_missing_values_asks_for_them():
    frame = sd.beam("L", q="q")
    frame.load("B", mz="M")
    with pytest.raises(sd.ModelError, match="depends on the values"):
        sd.solve(frame).along("AB").extremes()


def test_results_hold_the_users_own_sympy_symbols():
    span, load = sympy.symbols("L w")
    solution = sd.solve(sd.beam([span, span], q=load))
    assert solution.moment("AB", "B").subs({span: 4, load: 3}) == 6


def test_the_distance_along_a_bar_gives_way_to_a_symbol_named_x():
    bar = sd.solve(case("names-that-sympy-reserves")).along("AB")
    assert bar.x.name == "xi"
    assert sympy.Symbol("N", positive=True) == bar.N


def test_default_mode():
    assert sd.solve(case("decimals-are-exact")).reaction("B", "fy") == Rational(27, 2)
    assert not sd.solve(sd.building([6] * 5, [3] * 8, EI_beam=1, EI_column=1, q=1)).exact
    with pytest.raises(sd.ModelError, match="needs a value for q, EI and L"):
        sd.solve(sd.example("propped-cantilever"), exact=False)


def test_a_solution_is_apart_from_its_frame():
    frame = sd.beam(4, q=2, EI=1)
    solution = sd.solve(frame)
    frame.load("AB", qy=-100)
    solution.frame.load("AB", qy=-100)
    assert solution.subs().reaction("A", "fy") == 4
    with pytest.raises(AttributeError):
        solution.exact = False
