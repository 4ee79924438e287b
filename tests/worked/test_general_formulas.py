"""The formulas in general letters, which no calculator can check: each against its textbook, or worked out in sympy."""

import pytest
import sympy
from catalogue import case

import slopedeflect as sd
from slopedeflect.typeset import tree
from slopedeflect.typeset.document import Formulas

x, s, EI, GAs = sympy.symbols("x s EI GAs")


def text(frame, **options):
    return " ".join(repr(sd.worked(sd.solve(frame, **options))).split())


BAR_EQUATIONS = {
    "bazant": ("M_ab = k (2 φ_a + φ_b - 3 ψ) + 𝔐_ab", "M_ab = 1.5 k (φ_a - ψ) + 𝔐_ab + (M_ba - 𝔐_ba)/2"),
    "hibbeler": ("M_N = 2 EK (2 θ_N + θ_F - 3 ψ) + FEM_N", "M_N = 3 EK (θ_N - ψ) + FEM_N + (M_F - FEM_F)/2"),
    "kassimali": (
        "M_nf = (2 EI/L) (2 θ_n + θ_f - 3 ψ) + FEM_nf",
        "M_nf = (3 EI/L) (θ_n - ψ) + FEM_nf + (M_fn - FEM_fn)/2",
    ),
    "gehler": (
        "M_ab = M_0,ab + (4 EI/L) φ_a + (2 EI/L) φ_b + (6 EI/L²) (v_a - v_b)",
        "M_ab = M_0,ab + (M_ba - M_0,ba)/2 + (3 EI/L) φ_a + (3 EI/L²) (v_a - v_b)",
    ),
    "french": (
        "M_ab = (4 EI/L) Ω_a + (2 EI/L) Ω_b + (6 EI/L²) (v_a - v_b) + M⁰_ab",
        "M_ab = (3 EI/L) Ω_a + (3 EI/L²) (v_a - v_b) + M⁰_ab + (M_ba - M⁰_ba)/2",
    ),
}


@pytest.mark.parametrize("notation", BAR_EQUATIONS)
def test_the_bar_equation_is_the_textbooks(notation):
    page = text(sd.example("overhanging-beam"), notation=notation)
    assert [formula for formula in BAR_EQUATIONS[notation] if formula not in page] == []


@pytest.mark.parametrize(
    ("notation", "sense", "v", "psi", "shear"),
    [
        ("bazant", "clockwise", "upwards", "ψ = (s_y ρ_x - s_x ρ_y)/s²", "V = V₀ - (M_ab + M_ba)/s"),
        ("gehler", "clockwise", "downwards", "ψ = (L_y ρ_x - L_x ρ_y)/L²", "V = V₀ - (M_ab + M_ba)/L"),
        ("kassimali", "counter-clockwise", "upwards", "ψ = (L_x ρ_y - L_y ρ_x)/L²", "V = V₀ + (M_nf + M_fn)/L"),
    ],
)
def test_the_signs_are_stated_as_they_are_used(notation, sense, v, psi, shear):
    solution = sd.solve(case("leaning-portal"), notation=notation)
    stretching = case("leaning-portal")
    stretching.defaults(EA=1e5)
    pages = sd.worked(solution), sd.worked(sd.solve(stretching, notation=notation))
    page, summary = (" ".join(repr(each).split()) for each in (pages, solution))
    assert [words for words in (f"are positive {sense}.", f"With v {v}:", psi, shear) if words not in page] == []
    assert f"are positive {sense} (" in summary and f"and v {v};" in summary


@pytest.mark.parametrize(
    ("name", "method", "formula"),
    [
        ("leaning-portal", "slope-deflection", "W_I = -Σ ψ^I (M_ab - 𝔐_ab + M_ba - 𝔐_ba)"),
        ("leaning-portal", "slope-deflection", "-3 k ψ^I (φ_a + φ_b - 2 ψ)"),
        ("bazant-table", "slope-deflection", "M_ab = k′ (φ_a - φ_b)"),
        ("bazant-table", "slope-deflection", "V_y′ = V₀ + (M_ab,z′ + M_ba,z′)/s and V_z′ = V₀ - (M_ab,y′ + M_ba,y′)/s"),
        ("leaning-portal", "matrix", "x₀ = -[[x_i0]]"),
        ("warmed-portal", "force", "+ ∫ M_i κ dx + Σ N_i λ - Σ R_i d"),
        ("warmed-portal", "slope-deflection", "κ = α (T_bot - T_top)/h"),
    ],
)
def test_other_formulas(name, method, formula):
    assert formula in text(case(name), method=method)


def in_sympy(formula, values):
    def each(*parts):
        return [in_sympy(part, values) for part in parts]

    match formula:
        case tree.Letter(base, sub):
            return values[base + sub]
        case tree.Number(digits):
            return sympy.Rational(digits)
        case tree.Minus(of):
            return -each(of)[0]
        case tree.Integral(of):
            return sympy.integrate(each(of)[0], (x, 0, s))
        case tree.Ratio(top, bottom):
            return sympy.Mul(*each(top), 1 / each(bottom)[0])
        case tree.Power(base, exponent):
            return sympy.Pow(*each(base, exponent))
    return sympy.Add(*each(*formula.terms)) if isinstance(formula, tree.Sum) else sympy.Mul(*each(*formula.factors))


@pytest.mark.parametrize(("notation", "turn"), [("bazant", -1), ("kassimali", 1)])
def test_the_printed_integrals_give_the_handbooks_values(notation, turn):
    """The simply supported bar has a counter-clockwise unit couple on its second end."""
    steps = sd.worked(sd.solve(case("haunched-beam"), notation=notation))
    values = {"ξ": x / s, "s": s, "L": s, "EI": EI, "GAs": GAs, "M0": x / s, "V0": 1 / s}
    wanted = {"faa": s / (3 * EI), "fab": -s / (6 * EI), "fbb": s / (3 * EI)}
    wanted |= {"αa": turn * (1 / (GAs * s) - s / (6 * EI)), "αb": turn * (1 / (GAs * s) + s / (3 * EI))}
    blocks = [block for key in ("stiffness", "fixed_end") for block in steps[key].blocks if isinstance(block, Formulas)]
    printed = {line.math.sides[0].base + line.math.sides[0].sub: line.math.sides[1] for b in blocks for line in b.lines}
    assert [name for name in wanted if sympy.simplify(in_sympy(printed[name], values) - wanted[name]) != 0] == []
