"""One fresh problem, and values shown with their names."""

import re

import pytest

import slopedeflect as sd

UNITS = {"force": "kN", "length": "m"}


def test_a_seed_gives_the_same_problem_again():
    first = sd.practice("sway-portal")
    assert repr(sd.practice("sway-portal", seed=first.seed)) == repr(first)
    assert len({str(sd.solve(sd.practice("sway-portal", seed=seed).frame).to_dict()) for seed in range(4)}) == 4


def test_a_problem_from_a_frame_is_marked_against_the_hand_formula():
    beam = sd.beam(["L"], "fixed roller", q="q", units=UNITS, symbols={"L": 6, "q": 10, "EI": 10000})
    problem = sd.practice(beam, ask=["M_AB"], vary={"L": [4], "q": [14]}, seed=1)
    assert [problem.check({"M_AB": moment}).score for moment in (-28, 28)] == [1, 0]  # −qL²/8
    assert "28" not in repr(problem) and "28" in repr(problem.solution())


def test_a_family_has_its_own_questions():
    with pytest.raises(sd.ModelError, match="ask and vary go with a frame"):
        sd.practice("sway-portal", ask=["M_AB"])


def test_shown_values_have_names_and_units():
    solution = sd.solve(sd.beam([4, 4], q=10, units=UNITS))
    assert " ".join(repr(solution.show("M_BA", "Ry(B)")).split()) == "M_BA = 20 kN·m R_B,y = 50 kN"  # qL²/8; 5qL/4
    with pytest.raises(sd.ModelError, match="Name what to show"):
        solution.show()


def test_a_chord_rotation_from_a_settlement_is_not_said_to_be_scaled():
    sunk = sd.beam(5, "fixed fixed", EI=25000, units=UNITS)
    sunk.load("B", dy=-0.004)
    feedback = sd.check(sunk, {"psi_AB": 0.0008, "k_AB": 10000, "M_AB": -24})  # −6EIψ/L
    assert feedback.score == 1 and "EI = 1" not in repr(feedback)


def test_the_lines_that_are_asked_for_can_be_typed_as_they_are_named():
    beam = sd.beam([4.5, 6], "fixed roller roller")
    beam.load("BC", at=2, fy=-30)
    solution = sd.solve(beam, method="moment-distribution")
    names = re.findall(r"\[(.*?)\]", repr(sd.check(solution, {"FEM_BC": -33.33, "M_BA": 15.24})))
    assert len(names) > 1 and sd.check(solution, {name: float(solution[name]) for name in names}).score == 1
