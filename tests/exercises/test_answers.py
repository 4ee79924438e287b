"""What counts as a right answer."""

import json

import pytest
import sympy
from catalogue import SOLVED, answer

import slopedeflect as sd
from slopedeflect.cli import main

PORTAL = sd.example("leaning-portal")  # by hand: Δ = 65/EI, φ_B = 10.40/EI, M_AB = −15.34, with EI = 10000


def propped(**symbols):
    """Any table of beams: M_A = −qL²/8, R_B = 3qL/8, φ_B = −qL³/(48EI), and the span moment is 9qL²/128."""
    frame = sd.Frame(A=(0, 0), B=("L", 0), symbols=symbols)
    frame.bars("AB", EI="EI")
    frame.support("A", type="fixed")
    frame.support("B", type="roller")
    frame.load("AB", qy="-q")
    return frame


@pytest.mark.parametrize("symbols", [{}, {"L": 4, "q": 3, "EI": 100}])
def test_equivalent_formulas(symbols):
    q, L = sympy.symbols("q L")
    answers = {"M_AB": "−qL²/8", "Ry(B)": "0.375qL", "θ_B": "-qL^3/(48EI)", "Mmax(AB)": 9 * q * L**2 / 128}
    answers |= {"FEM(AB,A)": "-qL^2/12", "v(ab,a)": "qL/sqrt(2.56)", "Mr(A)": "-q L (L/8)", "k_AB": "2EI/L"}
    assert sd.check(sd.solve(propped(**symbols)), answers).score == 1


def test_a_formula_that_is_right_only_at_the_samples_is_wrong():
    mark = sd.check(propped(L=4, q=3, EI=100), {"M_AB": "-qL/2"}).answers["M_AB"]
    assert not mark.correct
    assert "sample values" in mark.feedback


@pytest.mark.parametrize(
    ("name", "value", "correct"),
    [
        *(("ux(C)", value, True) for value in (0.0065, "65/EI", "6.5 mm", "0,65 cm", 0.00656)),
        *(("ux(C)", value, False) for value in (0.00658, "65/EI^2", 6.5, "6.5 m", 0, "1/(EI-10000)")),
        ("Δ1", "65/EI", True),
        ("phi_B", "1.04 mrad", True),
        ("M(AB, A)", "-15340 N·m", True),
        ("M_AB", "-15.34 kNm", True),
        ("M_AB", "0.4EI(φ_B − 3Δ/4)", True),
        ("M_AB", "k_AB (phi_B - 3 psi_AB)", True),
        ("M_AB", "0.4EI(2φ_B − 3Δ/4)", False),
        ("psi_BC", "-Delta/8", True),
        ("psi_BC", "-1/8", True),
        ("psi_BC", 0, False),
        ("joint B", "EI(2.8phi_B + phi_C + 0.075Delta_1) = 30", True),
        ("joint B", "60/EI = 5.6phi_B + 2phi_C + 0.15Delta_1", True),
        ("joint B", "M_BA + M_BC = 0", True),
        ("joint B", "EI(2.8phi_B + phi_C) = 30", False),
        ("joint B", "0 = 0", False),
        ("joint B", "phi_B phi_C = 30", False),
        ("sway I", "EI(0.075phi_B - 0.375phi_C + 0.61875Delta) = 42.5", True),
        ("sway I", "EI(2.875phi_B + 0.625phi_C + 0.69375Delta) = 72.5", True),  # with joint B added
        ("sway I", "EI(2.8phi_B + phi_C + 0.075Delta_1) = 30", False),  # joint B alone
        ("sway I", "EI(0.075phi_B - 0.375phi_C + 0.61875Delta) = 20", False),
    ],
)
def test_one_answer(name, value, correct):
    assert sd.check(PORTAL, {name: value}).correct is correct


def test_a_number_in_place_of_a_zero_is_no_slip_in_units():
    result = sd.check(propped(L=4, q=3, EI=100), {"M_BA": 5})
    assert (result.mistake, result.answers["M_BA"].feedback) == (None, "Not right.")


def test_work_without_the_shortcuts():
    assert sd.check(propped(), {"M_AB": "2EI/L*phi_B - qL^2/12", "joint B": "4EI/L*phi_B + qL^2/12 = 0"})


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
def test_the_answers_of_the_catalogue_are_right_and_their_doubles_are_not(path):
    frame, answers = sd.load(path), {}
    expected = answer(path)
    for bar, ends in expected["end_forces"].items():
        for node, forces in ends.items():
            axes = {f",{axis}": forces[f"m{axis}"] for axis in "xyz"} if "mx" in forces else {"": forces["mz"]}
            answers |= {f"M({bar},{node}{axis})": value for axis, value in axes.items()}
    answers |= {f"uy({node})": moved["y"] for node, moved in expected["displacements"].items()}
    assert sd.check(frame, answers, notation="kassimali").to_dict()["advice"] == ""
    doubled = {name: 2 * value for name, value in answers.items() if abs(value) > 1e-9} or {"uy(A)": 1}
    assert not any(mark.correct for mark in sd.check(frame, doubled, notation="kassimali").answers.values())


@pytest.mark.parametrize(
    ("answers", "cause"),
    [
        ({"M_AX": 1}, "not a quantity"),
        ({"M_AB": "3 kN"}, "force"),
        ({"M_AB": "12/El"}, "El"),
        ({"M_AB": "__import__('os')"}, "M_AB"),
        ({"M_AB": "1/3EI"}, "two ways"),
        ({"M_AB": "M_AB"}, "still holds"),
        ({"M_AB": float("nan")}, "finite"),
        ({"M_AB": [1]}, "list"),
        ({}, "answers"),
    ],
)
def test_refusals(answers, cause):
    with pytest.raises(sd.ModelError, match=cause):
        sd.check(PORTAL, answers)


def test_the_answer_is_shown_only_on_request():
    wrong = {"M_AB": 3, "joint C": "phi_C = 1", "M_DC": ...}
    hidden, shown = (sd.check(PORTAL, wrong, reveal=reveal) for reveal in (False, True))
    for text in (repr(hidden), hidden._repr_markdown_(), json.dumps(hidden.to_dict())):
        assert "15.3" not in text
        assert "0.375" not in text
    assert all(part in repr(shown) for part in ("-15.34 kN·m", "0.375", "-52.76"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_command(tmp_path, capsys, encoding):
    path = tmp_path / "answers.toml"
    path.write_bytes('"M(AB,A)" = "-15,34 kN·m"\r\nM(BC,B) = -11.18\r\n'.encode(encoding))
    assert main(["check", "leaning-portal", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["score"] == 0.5
    assert "sign" in result["answers"]["M(BC,B)"]["feedback"]
