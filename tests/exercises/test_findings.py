"""Marking any way of working. Expected values are worked by hand, or by the simulated student."""

import base64
import json
import re

import marking_rates
import pytest

import slopedeflect as sd
from slopedeflect.cli import main

TARGETS = {"right": 1.0, "place": 0.95, "cause": 0.85, "final place": 0.7, "no wrong place": 0.97}


def model(name):
    return sd.load(marking_rates.STORED / f"{name}.toml")


def script(name, which="full"):
    every = json.loads((marking_rates.STORED / "answers.json").read_text("utf-8"))
    (found,) = (each for each in every if each["id"] == name)
    return model(found["model"]), found[which]


def slips(result):
    return [(each.step, each.where, each.cause) for each in result.findings]


@pytest.mark.parametrize(
    "papers", [marking_rates.stored(), marking_rates.seeded(range(3000, 3050))], ids=["stored", "seeded"]
)
def test_the_rates(papers):
    found = marking_rates.rates(map(marking_rates.outcomes, papers))
    assert {row: found[row] for row, target in TARGETS.items() if found[row][0] < target * found[row][1]} == {}


# Two spans: 𝔐 = −28.8, 43.2, −93.75, 56.25 and k = EI/3, EI/2. So EIθ_B = 50.55/(5/3) = 30.33.
# Unequal legs: EIΔ = 2145, with legs of 12 and 18 and a force of 12.
RIGHT = {
    "spellings": (
        "two-span",
        {"MFab": -28.8, "M^F_{BA}": "43.2 kN·m", "(FEM)_BC": "93.75 CCW", "M_CB^F": "56.25 clockwise", "K_BA": "EI/3"}
        | {"$\\theta_B$": "\\frac{30.33}{EI}", "EI θ_B": 30.33, "ΣM_B = 0": "Mba + Mbc = 0", "V_A": "16.55 kN ↑"}
        | {"Mab": "18.7 kNm CCW", "M_{BA}": "63.4 hogging", "M_B": -63.4, "m_bc": "-63.4 kN-m (CCW)", "C_y": "31 up"},
        "",
    ),
    "E and I apart": ("two-span", {"k_AB": "I/6", "k_BC": "2I/8", "M_BA": "M_BA = 2E(I/6)(2θ_B) + 43.2"}, "EI/L"),
    "EI beside its value": ("settlement", {"psi_AB": -0.0025, "M_AB": "0.333EIθ_B + 210", "EIθ_B": -131.1}, ""),
    "a pinned end's own table": ("three-span", {"FEM_BA": -100, "FEM_AB": 0, "FEM_CD": 81, "k_AB": "3EI/20"}, ""),
    "a pin's rotation found last": (
        "pinned-foot",
        {"M_CD": "0.6EIθ_C + 0.12EIΔ", "M_DC": "0.4EI(2θ_D + θ_C + 0.6Δ)"},
        "D",
    ),
    "in shears": ("unequal-legs", {"shear": "V_AB + V_DC = 12", "Δ": "2145/EI →"}, ""),
    "in reactions": (
        "unequal-legs",
        {"ΣFx": "H_A + H_D + 12 = 0", "Δ_B": "2145/EI", "ψ_DC": "Δ_B/18"},
        "B to the right",
    ),
    "a bare ψ": ("unequal-legs", {"ψ_AB": "1.5ψ", "ψ_CD": "ψ", "ψ": "119.2/EI"}, "chord rotation of CD"),
}


@pytest.mark.parametrize(("name", "answers", "reading"), RIGHT.values(), ids=RIGHT)
def test_right_in_the_words_of_other_books(name, answers, reading):
    result = sd.check(model(name), answers)
    assert (result.score, result.findings, result.advice) == (1, [], "")
    assert reading in " ".join(result.readings) and bool(reading) == bool(result.readings)


@pytest.mark.parametrize(
    ("name", "words"), [("r05", "to the left"), ("r07", "drift"), ("r13", "EI = 1"), ("r17", "overhang CF")]
)
def test_it_says_how_the_unknowns_were_read(name, words):
    assert words in " ".join(sd.check(*script(name)).readings)


@pytest.mark.parametrize("value", ["18.7 CW", "18.7 sagging", "18.7 ↻"])
def test_the_wrong_direction_is_wrong(value):
    assert not sd.check(model("two-span"), {"M_AB": value})


def test_rounding_excuses_only_what_cancels():
    frame, answers = script("r03", "final")  # M_CB is −1.53 for −1.565, and M_EB 121 for 120.5
    assert sd.check(frame, answers)
    assert slips(sd.check(frame, answers | {"M_EB": 124}))[0][1] == "BE"
    frame, answers = script("r05", "final")
    assert [bool(sd.check(frame, answers | {"M_DC": -49.18 * x})) for x in (1.009, 1.015)] == [True, False]


def test_an_entry_that_cannot_be_read_leaves_the_others_marked():
    result = sd.check(model("two-span"), {"M_AB": -18.7, "M_XY": 3, "M_BA": "about 63", "M(AB,A)": 18.7})
    assert (result.score, result.findings) == (0.25, [])
    assert all("could not be read" in result.answers[name].feedback for name in ("M_XY", "M_BA", "M(AB,A)"))


def test_a_second_slip_is_found_and_what_lies_between_earns_half():
    frame, answers = script("w003")
    result = sd.check(frame, answers | {"M_CB": 3.914})  # 0.5 × 7.828, without its fixed-end moment
    assert slips(result) == [("fixed_end", "BC", "swapped"), ("end_moments", "BC", "omitted")]
    assert [result.answers[name].credit for name in ("FEM_BA", "FEM_BC", "joint B", "M_BC", "M_CB")] == [
        1,
        0,
        0.5,
        0.5,
        0,
    ]


def test_slips_in_equations_that_are_left_in_end_moments():
    answers = {"sway": "(M_AB + M_BA)/12 + (M_CD + M_DC)/12 + 12 = 0", "joint C": "M_CB + M_DC = 0"}
    assert slips(sd.check(model("unequal-legs"), answers)) == [("joints", "C", "swapped"), ("sways", "I", "data")]


def test_an_equation_whose_constant_is_a_little_out_is_no_mixture_of_the_others():
    frame, answers = script("r03")
    result = sd.check(frame, {"sway II": answers["sway II"].replace("-80", "-77")})
    assert slips(result) == [("sways", "II", "arithmetic")]


def test_where_slips_at_two_places_fit_neither_is_named():
    """From the moments alone, one leg's ψ too large is the other's too small."""
    result = sd.check(*script("w053", "final"))
    assert not any(each.where for each in result.findings)
    assert all(words in result.advice for words in ("More than one", "ψ_AB", "ψ_CD"))


def test_one_wrong_number_shows_no_step():
    result = sd.check(model("unequal-legs"), {"M_AB": -47.3})
    assert (result.findings, result.first_wrong_step) == ([], None)


def test_end_moments_with_two_slips_still_show_the_joint_that_is_out_of_balance():
    frame, answers = script("w093", "final")
    result = sd.check(frame, answers | {"M_BE": 60, "M_EB": 150})
    assert {(each.step, each.where) for each in result.findings} == {("joints", "B"), ("joints", "E")}


@pytest.mark.parametrize(("lang", "words"), [("en", "Joint B: 3 bars meet there"), ("fr", "Nœud B\u00a0: 3 barres")])
def test_a_message_speaks_of_the_frame_and_keeps_the_answers(lang, words):
    frame, answers = script("w043")
    result = sd.check(frame, answers, lang=lang)
    assert result.findings[0].message.startswith(words)
    assert not re.search("3[.,]93|18[.,]9|16[.,]6", repr(result) + json.dumps(result.to_dict()))


def test_a_notebook_shows_each_line_and_the_place():
    text = sd.check(*script("w043"))._repr_markdown_()
    picture = base64.b64decode(re.search(r"base64,([^)]+)", text)[1]).decode()
    assert re.search(r"✗ \| joint B: EI\(2.933.*See slip 1", text) and "#f0a8a0" in picture


BEAM = sd.beam([4, 4], q=10)  # without B: δ₁₀ = −5qL⁴/384 and δ₁₁ = L³/48, with L = 8; with a hinge: qL³/12 and 2L/3


@pytest.mark.parametrize(
    ("answers", "found", "redundant"),
    [
        ({"δ10": "-533.3/EI", "δ11": "10.67/EI", "X1": 50, "Ry(A)": 15}, [], "Ry(B)"),
        ({"delta_10": 533.3, "delta_11": 10.67, "X_1": -50, "compatibility": "533.3 + 10.67X1 = 0"}, [], "−Ry(B)"),
        ({"δ10": "53.33/EI", "δ11": "2.667/EI", "X1": -20, "M_BA": 20}, [], "M(BC,B)"),
        (
            {"X1": "Ry(B) = 25", "δ10": "-533.3/EI", "δ11": "21.33/EI", "Ry(A)": 27.5},
            [("mohr", None, "formula")],
            "Ry(B)",
        ),
    ],
)
def test_the_force_method(answers, found, redundant):
    result = sd.check(BEAM, answers)
    assert slips(result) == found and f"X1 = {redundant}" in result.readings[-1]
    assert min(mark.credit for name, mark in result.answers.items() if name != "δ11") == (0.5 if found else 1)


def test_the_matrix_method():
    """Its one unknown is θ_B. Without the 2 of BC's EI, x = 4EI/6 + 4EI/8 = 7EI/6."""
    solution = sd.solve(model("two-span"), method="matrix")
    assert sd.check(solution, {"x": [["5EI/3"]], "x0(1)": -50.55, "row 1": "1.667EIθ_B = 50.55", "θ_B": "30.33/EI"})
    result = sd.check(solution, {"K_11": "7EI/6", "θ_B": "43.33/EI", "M_AB": -14.36, "M_BA": 72.09, "M_BC": -72.09})
    assert slips(result) == [("stiffness", "BC", "data")] and result.answers["M_BC"].credit == 0.5


def test_in_space():
    """A cantilever bent in plan: the force at the tip twists the first bar and bends both."""
    frame = sd.Frame(A=(0, 0, 0), B=(3, 0, 0), C=(3, 2, 0))
    frame.bars("AB", "BC", EI=2, GJ=1)
    frame.support("A", type="fixed")
    frame.load("C", fz=-5)
    right = {"M(BC,B,x)": 10, "M(AB,A,x)": 10, "M(AB,A,y)": -15}
    assert sd.check(frame, right)
    assert slips(sd.check(frame, right | {"M(AB,A,y)": 15})) == [("overhangs", "AB", "sign")]
    grid = sd.example("corner-grid")
    assert sd.check(grid, dict(sd.solve(grid).equations))


def test_a_class_is_summed_up_by_step(tmp_path, capsys):
    template = (marking_rates.STORED / "two-span.toml").read_text().replace("fy = -80", 'fy = "-P"')
    template += '[exercise]\nask = ["M_AB"]\n[exercise.vary]\nP = [80]\n'
    sd.make_exercises(sd.loads(template), tmp_path / "set", count=1, solutions=False)
    answers = script("w003")[1] | {"M_CB": 3.914}
    (tmp_path / "in.csv").write_text(f"variant,{','.join(answers)}\n1,{','.join(map(str, answers.values()))}\n")
    assert main(["check", str(tmp_path / "set"), str(tmp_path / "in.csv"), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["steps"] == {"fixed_end": 1, "end_moments": 1}
    assert list(printed["variants"]["001"]["findings"][0]) == ["step", "where", "cause", "message"]
    assert re.search(r"Fixed-end moments +1", repr(sd.mark_class(tmp_path / "set", tmp_path / "in.csv")))
