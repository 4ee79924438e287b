"""Each classic mistake, worked by hand on a small frame. Clockwise is positive, and k = 2EI/L."""

import numpy as np
import pytest

import slopedeflect as sd


def beam(far="fixed", overhang=False, sinks=0):
    """AB: L = 6, k = 1, with 27 at 2 from A, so 𝔐 = −24 and 12. BC: L = 4, k = 2, with 3 per length, so 𝔐 = ∓4."""
    frame = sd.Frame(A=(0, 0), B=(6, 0), C=(10, 0), units={"force": "kN", "length": "m"})
    frame.bars("AB", EI=3)
    frame.bars("BC", EI=4)
    frame.support("A", type="fixed")
    frame.support("B", type="roller")
    frame.support("C", type=far)
    frame.load("AB", at=2, fy=-27)
    frame.load("BC", qy=-3)
    if overhang:
        frame.nodes(D=(12, 0))
        frame.bars("CD", EI=4)
        frame.load("D", fy=-5)
    if sinks:
        frame.load("B", dy=-sinks)
    return frame


def beam_by_hand(fem_ab=-24, fem_ba=12, stiffness_bc=4, load_bc=-4):
    """M_BA = 2φ + 𝔐_BA and M_BC = stiffness φ + load add up to zero."""
    phi = -(fem_ba + load_bc) / (2 + stiffness_bc)
    return {"phi_B": phi, "M_AB": phi + fem_ab, "M_BA": 2 * phi + fem_ba, "M_BC": stiffness_bc * phi + load_bc}


def settled_by_hand(sinks):
    """ψ_AB = sinks/6 and ψ_BC = −sinks/4 each add −3kψ."""
    return beam_by_hand(-24 - sinks / 2, 12 - sinks / 2, 4, -4 + 1.5 * sinks)


def portal_by_hand(psi_beam=-1 / 8, work=42.5, sways=True, fixed=(-30, 30)):
    """The leaning portal with EI = 10000: k/EI = 0.4, 1, 1; ψ/Δ = 1/4, −1/8, 1/4; 𝔐 = ∓30; work 20·1 + 30·0.75."""
    ab, ba = np.array([0.4, 0, -0.3]), np.array([0.8, 0, -0.3])
    bc, cb = np.array([2, 1, -3 * psi_beam]), np.array([1, 2, -3 * psi_beam])
    cd, dc = np.array([0, 2, -0.75]), np.array([0, 1, -0.75])
    sway = -((ab + ba) / 4 + (bc + cb) * psi_beam + (cd + dc) / 4) if sways else [0, 0, 1]
    x = np.linalg.solve([ba + bc, cb + cd, sway], [-fixed[0], -fixed[1], work * sways])
    return {"phi_B": x[0] / 1e4, "M_AB": ab @ x, "M_BC": bc @ x + fixed[0], "M_CB": cb @ x + fixed[1], "M_DC": dc @ x}


def rounded(answers):
    return {name: float(f"{value:.3g}") for name, value in answers.items()}


PORTAL = sd.example("leaning-portal")
RIGHT = [
    (beam(), beam_by_hand()),
    (beam("roller"), beam_by_hand(stiffness_bc=3, load_bc=-6)),
    (beam("roller", overhang=True), beam_by_hand(stiffness_bc=3, load_bc=-4 + (10 - 4) / 2)),
    (beam(sinks=2), settled_by_hand(2)),
    (PORTAL, portal_by_hand()),
]
WRONG = [
    ("sign_convention", None, beam(), {name: -value for name, value in beam_by_hand().items()}),
    ("fixed_end_omitted", "fixed_end", beam(), beam_by_hand(0, 0)),
    ("fixed_end_omitted", "fixed_end", beam(), beam_by_hand(load_bc=0)),
    ("fixed_end_sign", "fixed_end", beam(), beam_by_hand(24, -12)),
    ("fixed_end_swapped", "fixed_end", beam(), beam_by_hand(-12, 24)),
    ("same_stiffness", "stiffness", beam(), beam_by_hand(stiffness_bc=3)),
    ("overhang_dropped", "overhangs", beam("roller", overhang=True), beam_by_hand(stiffness_bc=3, load_bc=-6)),
    ("settlement_twice", "chords", beam(sinks=2), settled_by_hand(4)),
    ("units", None, beam(sinks=0.002), settled_by_hand(2)),
    ("units", None, beam(), beam_by_hand() | {"phi_B": -4000 / 3}),
    ("sway_forgotten", "unknowns", PORTAL, portal_by_hand(sways=False)),
    ("beam_chord_missed", "chords", PORTAL, portal_by_hand(psi_beam=0)),
    ("beam_chord_missed", "chords", PORTAL, portal_by_hand(psi_beam=0, work=20)),
    ("pinned_end_uncorrected", "bar_equations", beam("roller"), beam_by_hand(stiffness_bc=3, load_bc=-4)),
]


@pytest.mark.parametrize(("frame", "answers"), RIGHT)
def test_right_answers_get_no_diagnosis(frame, answers):
    result = sd.check(frame, rounded(answers))
    assert (result.score, result.mistake, result.first_wrong_step, result.advice) == (1, None, None, "")


@pytest.mark.parametrize(("mistake", "step", "frame", "answers"), WRONG, ids=[case[0] for case in WRONG])
def test_a_classic_mistake_is_named(mistake, step, frame, answers):
    result = sd.check(frame, rounded(answers))
    assert result.mistake == mistake
    assert not result
    if step:
        assert result.first_wrong_step == step
        assert sd.worked(sd.solve(frame))[step].title.partition(". ")[2] in result.advice


def test_the_bar_with_the_mistake_is_named():
    assert "bar BC" in sd.check(beam(), beam_by_hand(load_bc=0)).advice


def test_a_forgotten_sway_is_told_in_each_language_and_notation():
    answers = portal_by_hand(sways=False)
    assert "sway is forgotten" in sd.check(PORTAL, answers).answers["M_AB"].feedback
    counter_clockwise = {name: -value for name, value in answers.items()}
    assert "oubliant la translation" in sd.check(PORTAL, counter_clockwise, notation="french", lang="fr").advice


def test_no_mistake_is_named_when_none_fits():
    result = sd.check(beam(), beam_by_hand() | {"M_AB": -19.7})
    assert result.mistake is None
    assert result.first_wrong_step == "end_moments"
    assert result.score == 0.75


def test_no_mistake_is_named_when_several_fit():
    # With 𝔐_BC = ∓12, φ = 0 is right. It becomes 2 if 𝔐_BA = 12 is left out, and −2 if that is swapped for 24.
    # It also becomes −2 if 𝔐_BC is left out.
    frame = beam()
    frame.load("BC", qy=-6)
    assert sd.check(frame, {"phi_B": 2}).mistake == "fixed_end_omitted"
    result = sd.check(frame, {"phi_B": -2})
    assert result.mistake is None
    assert "More than one mistake" in result.advice


def test_later_steps_follow_from_a_slip_that_is_not_classic():
    answers = {"k_AB": 1, "FEM_AB": -24, "FEM_BA": 15, "joint B": "6 phi_B + 11 = 0"} | beam_by_hand(fem_ba=15)
    result = sd.check(beam(), answers | {"M_CB": 9})
    credits = {name: mark.credit for name, mark in result.answers.items()}
    assert credits == dict.fromkeys(answers, 0.5) | {"k_AB": 1, "FEM_AB": 1, "FEM_BA": 0, "M_CB": 0}
    assert (result.mistake, result.first_wrong_step) == (None, "fixed_end")


@pytest.mark.parametrize(
    ("slip", "later"),
    [
        ({"k_BC": 3.5}, beam_by_hand(stiffness_bc=7)),
        ({"M(BC,B)": "4 phi_B - 9"}, beam_by_hand(load_bc=-9)),
        ({"joint B": "6 phi_B = 15"}, {"phi_B": 2.5, "M_AB": -21.5}),
        ({"phi_B": 5}, {"M_AB": -19, "M_CB": 14}),
        ({"psi_BC": 1}, beam_by_hand(load_bc=-10)),
        ({"M_AB": -30, "M_BA": 18}, {"Ry(A)": 27 * 4 / 6 + (30 - 18) / 6}),
    ],
)
def test_follow_through_from_each_kind_of_step(slip, later):
    marks = sd.check(beam(), slip | later).answers
    assert [marks[name].credit for name in slip] == [0] * len(slip)
    assert [marks[name].credit for name in later] == [0.5] * len(later)


def test_the_sign_of_one_load_among_several():
    """On AB, 2 per length adds 𝔐 = ∓6 to those of the force."""
    frame = beam()
    frame.load("AB", qy=-2)
    assert sd.check(frame, beam_by_hand(-24 - 6, 12 + 6)).score == 1
    assert sd.check(frame, beam_by_hand(-24 + 6, 12 - 6)).mistake == "fixed_end_sign"


def test_an_overhangs_moment_is_carried_over_but_the_fixed_end_moment_is_not():
    frame = beam("roller", overhang=True)
    frame.load("D", fy=-15)
    result = sd.check(frame, beam_by_hand(stiffness_bc=3, load_bc=-4 + 40 / 2))
    assert result.mistake == "pinned_end_uncorrected"


def test_a_fixed_end_moment_may_be_corrected_for_a_pinned_end():
    """qL²/12 = 4, and qL²/8 = 6."""
    assert [sd.check(beam("roller"), {"FEM_BC": value}).score for value in (-4, -6, -5)] == [1, 1, 0]


def test_the_largest_moment_keeps_its_sign_in_the_other_convention():
    """φ = −4/3 gives M_AB = −76/3 and M_BA = 28/3. Under the force, the beam sags by 36 − 20 = 16."""
    answers = {name: -value for name, value in beam_by_hand().items()} | {"Mmax(AB)": 16}
    assert sd.check(beam(), rounded(answers)).mistake == "sign_convention"


def test_a_missed_chord_with_the_simple_beams_shears_in_the_sway_equation():
    """A force of 36 at 2 from B: 𝔐 = −32 and 16, and B takes 24 of it as a simple beam. B sinks by 0.75."""
    frame = sd.example("leaning-portal")
    frame.unload("BC")
    frame.load("BC", at=2, fy=-36)
    assert sd.check(frame, portal_by_hand(work=20 + 18 + 2, fixed=(-32, 16))).score == 1
    answers = portal_by_hand(psi_beam=0, work=20 + 18, fixed=(-32, 16))
    assert sd.check(frame, answers).mistake == "beam_chord_missed"


def test_follow_through_from_a_translation_that_is_a_part_of_the_sway():
    """B sinks by 0.75 Δ, so v_B = −0.03 is Δ = 0.04, and M_AB = 4000 (φ_B − 0.03)."""
    marks = sd.check(PORTAL, {"phi_B": 0.002, "v_B": -0.03, "M_AB": -112}).answers
    assert marks["M_AB"].credit == 0.5
