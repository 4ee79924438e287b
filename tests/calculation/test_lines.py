"""`solution.calculation`: its names, its values, what follows from other values, and how it shows itself.

The leaning portal is worked by hand in `by_hand`, from its sketch alone.
"""

import ast
from pathlib import Path

import pytest
import sympy
from calculator import follow, solved_letters
from catalogue import SOLVED, case
from sympy import Rational

import slopedeflect as sd
from slopedeflect.algebra.exact import Exact
from slopedeflect.bars import gehler_equation
from slopedeflect.calculation.quantities import FIXED_END, MOMENT
from slopedeflect.loads.kinds import NodeLoad
from slopedeflect.loads.loading import Loading
from slopedeflect.model.places import Action
from slopedeflect.typeset.shown import blocks_of
from slopedeflect.worked.language import language
from slopedeflect.worked.page import Page
from slopedeflect.worked.plan import plan
from slopedeflect.worked.solution import Step

EI = sympy.Symbol("EI", positive=True)
phi_B, phi_C, Delta_1 = sympy.symbols("phi_B phi_C Delta_1", real=True)
BEAMS_CHORD = -Rational(1, 8)
METHODS = ["slope-deflection", "matrix", "force"]


def by_hand(fixed=(-30, 30), k_BC=1, three=3, psi_BC=BEAMS_CHORD, phi_C_is=None):
    """The end moments, clockwise, and the sway. The beam passes half of its load to B, which sinks."""

    def ends(k, near, far, psi, fixed=(0, 0)):
        return [k * EI * (2 * a + b - three * psi * Delta_1) + x for a, b, x in zip((near, far), (far, near), fixed)]

    quarter = Rational(1, 4)
    M = [
        *ends(Rational(2, 5), 0, phi_B, quarter),
        *ends(k_BC, phi_B, phi_C, psi_BC, fixed),
        *ends(1, phi_C, 0, quarter),
    ]
    sway = (M[0] + M[1] + M[4] + M[5]) / 4 - (M[2] + M[3]) / 8 + 20 + 30 * Rational(3, 4)
    found = sympy.solve([M[1] + M[2], M[3] + M[4], sway], [phi_B, phi_C, Delta_1])
    found |= {} if phi_C_is is None else {phi_C: phi_C_is}
    names = ["M(AB,A)", "M(AB,B)", "M(BC,B)", "M(BC,C)", "M(CD,C)", "M(CD,D)", "ux(C)"]
    return {name: sympy.simplify(moment.subs(found)) for name, moment in zip(names, [*M, Delta_1])}


def moments(lines):
    return {name: lines[name].value for name in by_hand()}


@pytest.fixture(scope="module")
def solution():
    return sd.solve(case("leaning-portal"))


def test_the_lines_of_the_leaning_portal(solution):
    lines = solution.calculation
    assert moments(lines) == by_hand()
    assert [lines[name].value for name in ("k(AB)", "FEM(BC,B)", "psi(BC)")] == [2 * EI / 5, -30, -Delta_1 / 8]
    assert sympy.expand(lines["equation(BC,B)"].value) == sympy.expand(EI * (2 * phi_B + phi_C + 3 * Delta_1 / 8) - 30)
    assert lines["joint B"].value == solution.equations["joint B"]
    assert lines["sway I"].value.rhs == Rational(85, 2)


def test_steps_and_inputs(solution):
    lines = solution.calculation
    expected = {
        "k(BC)": ("stiffness", {"EI(BC)", "s(BC)"}),
        "FEM(BC,B)": ("fixed_end", {"load 1", "s(BC)"}),
        "psi(BC)": ("chords", {"psi(BC,I)"}),
        "equation(BC,B)": ("bar_equations", {"k(BC)", "psi(BC)", "FEM(BC,B)"}),
        "joint B": ("joints", {"equation(AB,B)", "equation(BC,B)"}),
        "phi(B)": ("solution", {"joint B", "joint C", "sway I"}),
        "M(BC,B)": ("end_moments", {"equation(BC,B)", "phi(B)", "phi(C)", "Delta(1)"}),
    }
    assert {name: (lines[name].step, set(lines[name].inputs)) for name in expected} == expected
    assert (lines["sway I"].step, lines["Ry(A)"].step) == ("sways", "forces")


@pytest.mark.parametrize(
    ("spelling", "name"),
    [("M_BC", "M(BC,B)"), ("M_CB", "M(BC,C)"), ("θB", "phi(B)"), ("Δ", "Delta(1)"), ("𝔐_CB", "FEM(BC,C)"),
     ("psi_AB", "psi(AB)"), ("R_Ay", "Ry(A)"), ("M_A", "Mr(A)"), ("N(BC)", "N(BC,B)"), ("v_B", "uy(B)"),
     ("m (bc, b)", "M(BC,B)"), ("Joint B", "joint B")],
)  # fmt: skip
def test_the_textbooks_spellings(solution, spelling, name):
    assert solution.calculation[spelling].name == name
    assert solution[spelling] == solution.calculation[name].value


def test_it_is_a_read_only_mapping(solution):
    lines = solution.calculation
    assert "M_AB" in lines and "M_AD" not in lines and lines.get("M_AD") is None
    with pytest.raises(KeyError, match=r"Did you mean .M\(AB,"):
        solution["M(AB,Z)"]
    with pytest.raises(TypeError):
        lines["k(AB)"] = 1
    with pytest.raises(AttributeError):
        lines["k(AB)"].value = 1


@pytest.mark.parametrize("notation", ["bazant", "gehler", "hibbeler", "kassimali", "french"])
def test_the_signs_are_the_notations(notation):
    solution, turn = (
        sd.solve(case("leaning-portal"), notation=notation),
        -1 if notation in ("kassimali", "french") else 1,
    )
    assert moments(solution.calculation) == {
        name: value * (turn if name[0] == "M" else 1) for name, value in by_hand().items()
    }
    assert (solution["FEM(BC,B)"], solution["psi(AB)"]) == (-30 * turn, turn * Delta_1 / 4)
    assert solution["uy(B)"] == Rational(3, 4) * solution["ux(B)"] * (1 if notation == "gehler" else -1)
    assert solution["Mr(A)"] == solution["M(AB,A)"]


@pytest.mark.parametrize("method", METHODS[:2])
@pytest.mark.parametrize("notation", ["bazant", "gehler"])
@pytest.mark.parametrize(
    ("values", "changed"),
    [
        ({"FEM(BC,B)": -45, "FEM(BC,C)": 45}, {"fixed": (-45, 45)}),
        ({"FEM_BC": "0"}, {"fixed": (0, 30)}),
        ({"k(BC)": "EI/3"}, {"k_BC": Rational(1, 3)}),
        ({"EI(BC)": EI}, {"k_BC": Rational(1, 3)}),
        ({"phi(C)": "2.5/EI"}, {"phi_C_is": 5 / (2 * EI)}),
    ],
)
def test_replace(values, changed, method, notation):
    lines = sd.solve(case("leaning-portal"), method=method, notation=notation).calculation
    assert moments(lines.replace(values)) == by_hand(**changed)
    assert moments(lines) == by_hand()


def test_replacing_forms_and_equations(solution):
    lines = solution.calculation
    assert moments(lines.replace({"psi(BC)": 0})) == by_hand(psi_BC=0)
    assert moments(lines.replace({"psi_BC": "Δ1/8"})) == by_hand(psi_BC=Rational(1, 8))
    for held in ("Delta_1 = 0", sympy.Eq(Delta_1, 0)):  # 2.8 φ_B + φ_C = 30/EI and φ_B + 4 φ_C = −30/EI
        assert lines.replace({"sway I": held})["phi(B)"].value == 250 / (17 * EI)
    swapped = lines.replace({"joint B": "phi_C = 1/EI", "joint C": "phi_B = 0"})
    assert (swapped["phi(B)"].value, swapped["phi(C)"].value) == (0, 1 / EI)
    assert lines.replace({"k(AB)": EI})["k(AB)"].inputs == ()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("exact", [True, False])
def test_replacing_a_load_is_solving_with_it(method, exact):
    def solved(q, H):
        frame = sd.gable(8, 4, 3, EI_beam=2, EI_column=1)
        frame.load("BC", qy=[0, q])
        frame.load("B", fx=H)
        return sd.solve(frame, exact, method=method).calculation

    replaced, wanted = solved(-6, 5).replace({"load 1 qy to": -9, "load 2": 2}), solved(-9, 2)
    results = [name for name in wanted if name.split("(")[0] in ("M", "V", "N", "Rx", "Ry", "ux", "phi")]
    assert [float(replaced[x].value) for x in results] == pytest.approx([float(wanted[x].value) for x in results])


def test_replacing_a_matrix():
    lines = sd.solve(sd.beam(1, "fixed pinned", EI=1, q=12), method="matrix").calculation
    assert (lines["phi(B)"].value, lines.replace({"x": [[8]]})["phi(B)"].value) == (-Rational(1, 4), -Rational(1, 8))


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"FEM(BC,Z)": 1}, "not a line of this calculation"),
        ({"FEM(BC,B)": "2*w"}, "cannot hold w"),
        ({"FEM(BC,B)": "phi_B"}, "cannot hold"),
        ({"FEM(BC,B)": [1, 2]}, "not a value"),
        ({"joint B": "phi_B*phi_C = 1"}, "linear"),
        ({"joint B": "phi_B = 0", "joint C": "phi_B = 1"}, "no single solution"),
        ({"s(BC)": 0}, "breaks down"),
        ({"M_BC": 1, "M(BC,B)": 2}, "the same line"),
    ],
)
def test_what_cannot_be_put_in(solution, values, words):
    with pytest.raises(sd.ModelError, match=words):
        solution.calculation.replace(values)


def test_why(solution):
    assert list(solution.why("FEM(BC,B)")) == ["s(BC)", "load 1", "FEM(BC,B)"]
    why = solution.why("M_CB")
    assert list(why)[-1] == "M(BC,C)"
    assert {"k(AB)", "sway I", "phi(B)"} <= set(why) and not {"M(AB,A)", "Ry(A)", "uy(B)"} & set(why)
    assert why.replace({"FEM(BC,B)": 0})["M_CB"].value == by_hand(fixed=(0, 30))["M(BC,C)"]


def test_a_line_shows_its_formula_its_numbers_and_its_result(solution):
    line = solution.calculation["FEM(BC,B)"]
    assert repr(line).strip() == "(FEM(BC,B)) 𝔐_BC = -q s²/12 = -10·6²/12 = -30 kN·m"
    assert r"10 \cdot 6^{2}/12" in line._repr_markdown_()
    assert "k_BC (2 φ_B + φ_C - 3 ψ_BC) + 𝔐_BC = EI (2 φ_B + φ_C + 3·Δ₁/8) - 30" in repr(solution.why("joint B"))


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
def test_every_line_has_a_name_of_its_own_and_comes_after_its_inputs(path):
    frame = sd.load(path)
    for i, method in enumerate(METHODS[: 2 if frame._model().space else 3]):
        solution = sd.solve(frame, None if i == 0 else False, method=method, notation=("bazant", "french", "gehler")[i])
        lines, before = solution.calculation, set()
        assert len(lines) == len(solution._analysis.lines.lines)
        for name, line in lines.items():
            assert set(line.inputs) <= before and isinstance(line.value, sympy.Basic), name
            before.add(name)
        assert "$" in lines._repr_markdown_() and "None" not in repr(lines)
    solution = sd.solve(frame, False)
    floor = 1e-11 * solution._analysis.state.scales["force"]
    assert follow(blocks_of(solution.calculation), solved_letters(solution), floor=floor) > 5


def test_one_factorised_structure_takes_many_loadings(monkeypatch):
    analysis = sd.solve(sd.beam(["L", "L"], "fixed roller fixed", EI="EI", q="q"))._analysis
    monkeypatch.setattr(Exact, "factorise", lambda self, rows: pytest.fail("factorised again"))
    for couple in (8, -20):  # each span takes half of it, and carries half of that over
        loading = Loading(analysis.structure, [NodeLoad("B", {"rz": sympy.Integer(couple)})])
        lines = analysis.method.calculate(loading)
        assert analysis.expr(lines[MOMENT, Action("AB", "z", 0)].value) == -couple // 4


@pytest.mark.parametrize(
    ("method", "notation"), [("slope-deflection", "bazant"), ("slope-deflection", "gehler"), ("matrix", "bazant")]
)
def test_gehlers_3_stands_in_one_place(monkeypatch, method, notation):
    def with_2(k, phi_a, phi_b, psi, fixed):
        return k * (2 * phi_a + phi_b - 2 * psi) + fixed

    monkeypatch.setattr(gehler_equation.end_moment, "__code__", with_2.__code__)
    solution = sd.solve(case("leaning-portal"), method=method, notation=notation)
    assert moments(solution.calculation) == by_hand(three=2)
    if method == "slope-deflection":
        formula = "(4 EI/L²) (v_a - v_b)" if notation == "gehler" else "M_ab = k (2 φ_a + φ_b - 2 ψ)"
        assert formula in repr(sd.worked(solution)["bar_equations"])
    assert sd.check(solution, by_hand(three=2)).correct
    assert not sd.check(solution, by_hand()).answers["ux(C)"].correct


def test_a_page_prints_the_lines_that_it_is_given(solution):
    analysis = solution._analysis
    fixed = {
        analysis.lines[FIXED_END, Action("BC", "z", end)].key: analysis.field.one * x for end, x in enumerate((-45, 45))
    }
    page = Page(analysis.with_lines(analysis.lines.replace(fixed)), language("en"), 4, False, False)
    steps = plan(page, "full")
    text = "".join(repr(Step(key, key, tuple(steps[key](page)))) for key in ("joints", "end_moments"))
    assert "0.075 Δ₁) = 45" in text
    assert all(f"{float(moment):.4g}" in text for moment in list(by_hand(fixed=(-45, 45)).values())[:6])


def test_worked_solutions_have_no_arithmetic_of_their_own():
    for path in (Path(sd.__file__).parent / "worked").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                names = {each.name for each in node.names}
                assert not str(node.module).startswith("algebra") or names <= {"Expr"}, path
                assert not names & {"Use", "Given", "PutIn", "added", "shared", "Loading", "Structure"}, path
