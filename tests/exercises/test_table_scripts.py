"""Marking moment distribution and the three-moment equation. The scripts come from a student who shares no code."""

import csv
import random

import pytest
from pypdf import PdfReader
from test_hand_methods import three_spans

import slopedeflect as sd


def distribute(start, factors, carries, cycles, decimals, order=None, forgotten=None):
    """Ends are named by their near and far nodes. Each row is rounded as it is written."""
    rows, sums = {}, dict(start)
    joints = sorted({end[0] for end, factor in factors.items() if factor})
    for n in range(1, cycles + 1):
        now = [order[(n - 1) % len(order)]] if order else joints
        out = {joint: sum(x for end, x in sums.items() if end[0] == joint) for joint in now}
        balance = {end: round(-factors[end] * out[end[0]], decimals) for end in factors if end[0] in now}
        carry = {end[::-1]: round(x * carries[end], decimals) for end, x in balance.items() if carries[end]}
        carry = {end: x for end, x in carry.items() if (n, end) != forgotten and (n < cycles or end[0] not in joints)}
        rows |= {("bal", n): balance, ("co", n): carry}
        sums = {end: round(x + balance.get(end, 0) + carry.get(end, 0), decimals) for end, x in sums.items()}
    return rows, sums


def beam_script(seed, slip=None):
    """A clamped, D pinned. The pin is let go at the start, in the first balance, or again and again."""
    dice = random.Random(seed)
    spans, EI, q = ([dice.randint(*limits) for _ in range(3)] for limits in ((4, 9), (1, 3), (5, 30)))
    frame, pin = sd.beam(spans, "fixed roller roller roller", EI=[f"{x}*EI" for x in EI], q=q), seed % 3
    ends, decimals = ["AB", "BA", "BC", "CB", "CD", "DC"], dice.choice([1, 2])
    K = {end: EI[i // 2] / spans[i // 2] for i, end in enumerate(ends)}
    start = {end: (-1) ** (i + 1) * q[i // 2] * spans[i // 2] ** 2 / 12 for i, end in enumerate(ends)}
    carries = dict.fromkeys(ends, 0.5) | ({"CD": 0} if pin < 2 else {})
    K["CD"] *= 0.75 if pin < 2 and slip != "stiffness" else 1
    start |= {"CD": 1.5 * start["CD"], "DC": 0} if pin == 0 else {}
    factors = {
        end: round(K[end] / sum(x for other, x in K.items() if other[0] == end[0]), 3)
        for end in ends[1 : 5 + (pin > 0)]
    }
    factors |= {"BA": factors["BC"], "BC": factors["BA"]} if slip == "swapped" else {}
    factors |= {"BA": factors["BA"] + 0.07, "BC": factors["BC"] - 0.07} if slip == "factor" else {}
    start = {end: round(x, decimals) for end, x in start.items()}
    order = "BC" if seed % 4 == 3 and pin == 0 else None
    cycles = 2 if slip == "short" else 12 if order or pin == 2 else 7
    rows, sums = distribute(start, factors, carries, cycles, decimals, order, (1, "CB") if slip == "carry" else None)
    return frame, {
        "DF": factors,
        "FEM": start,
        **{f"{kind}{n}": row for (kind, n), row in rows.items() if row},
        "M": sums,
    }


def slips(result):
    return [(x.step, x.where, x.cause) for x in result.findings]


@pytest.mark.parametrize("seed", range(24))
def test_a_right_table_gets_full_marks(seed):
    result = sd.check(*beam_script(seed))
    assert result.score == 1 and not result.findings, result


@pytest.mark.parametrize("seed", [0, 1, 2, 5, 9, 10])
def test_a_slip_in_a_table_is_found_and_carried_on(seed):
    every = {
        "carry": ("held", "BC", "omitted"),
        "swapped": ("factors", "B", "swapped"),
    }
    for slip, expected in every.items():
        frame, script = beam_script(seed, slip)
        result = sd.check(frame, script)
        assert slips(result) == [expected], result
        assert result.answers["M_BA"].credit >= 0.5


def test_factors_that_are_simply_wrong():
    assert slips(sd.check(*beam_script(2, "factor"))) == [("factors", "B", "arithmetic")]


def test_a_pinned_span_with_the_stiffness_of_a_clamped_one():
    result = sd.check(*beam_script(0, "stiffness"))
    assert slips(result) == [("factors", "CD", "formula")] and result.answers["M_CB"].credit == 0.5


def test_a_table_that_stops_too_soon():
    result = sd.check(*beam_script(0, "short"))
    assert result.score < 1 and "stops too soon" in result.advice and len(result.findings) == 1


def portal_script(trial=-60, holding=1):
    """Legs of 4 and 6, a beam of 5, one EI, q = 12 and H = 20."""
    K = {"BA": 1 / 4, "BC": 1 / 5, "CB": 1 / 5, "CD": 1 / 6}
    factors = {end: round(x / sum(y for other, y in K.items() if other[0] == end[0]), 3) for end, x in K.items()}
    zeros = dict.fromkeys(["AB", "BA", "BC", "CB", "CD", "DC"], 0)
    right = round(trial * 16 / 36, 2)
    starts = {"": zeros | {"BC": -25, "CB": 25}, "I": zeros | {"AB": trial, "BA": trial, "CD": right, "DC": right}}
    script, sums, forces = {"DF": factors}, {}, {}
    for stage, start in starts.items():
        rows, m = distribute(start, factors, dict.fromkeys(zeros, 0.5), 5, 2)
        sums[stage], forces[stage] = (
            m,
            round(-(m["AB"] + m["BA"]) / 4 - (m["CD"] + m["DC"]) / 6 - 20 * holding * (not stage), 2),
        )
        script |= {
            f"FEM {stage}": start,
            **{f"{kind} {stage} {n}": row for (kind, n), row in rows.items()},
            f"sum {stage}": m,
        }
    c = round(-forces[""] / forces["I"], 3)
    script |= {"holding_I": forces[""], "holding_I,I": forces["I"], "c_I": c}
    frame = sd.Frame(A=(0, 0), B=(0, 4), C=(5, 4), D=(5, -2))
    frame.bars("AB", "BC", "CD", EI="EI")
    frame.support("A", "D", type="fixed")
    frame.load("BC", qy=-12)
    frame.load("B", fx=20)
    return frame, script | {"M": {end: round(x + c * sums["I"][end], 2) for end, x in sums[""].items()}}


@pytest.mark.parametrize("trial", [-100, -60, 36])
def test_a_trial_sway_of_any_size(trial):
    result = sd.check(*portal_script(trial))
    assert result.score == 1 and not result.findings, result


def test_a_load_left_out_of_the_holding_force():
    result = sd.check(*portal_script(holding=0))
    assert slips(result) == [("holding", "I", "omitted")] and result.answers["M_AB"].credit == 0.5


BY_THREE_MOMENTS = {
    "Lambda_BA": 540,
    "support A": "4M_A + 2M_B = -180",
    "equation B": "6M_A + 20M_B + 4M_C = -660",
    "support C": "4M_B + 2M_C(4 + 9) + 9M_D = -282",
    "M_A": -34.4,
    "M_B": "21.2 hogging",
    "M_C": -7.59,
}


def test_three_moment_equations_with_either_sign():
    assert sd.check(three_spans(), BY_THREE_MOMENTS).score == 1
    hogging = {"support A": "4M_A + 2M_B = 180", "support C": "4M_B + 26M_C = 282", "M_A": 34.4, "M_B": 21.2}
    result = sd.check(three_spans(), hogging)
    assert result.score == 1 and "hog" in result.readings[0]


def test_a_load_term_left_out():
    """Solved by hand with −120 in the last equation."""
    own = {"support C": "4M_B + 26M_C = -120", "M_A": -33.7, "M_B": -22.7, "M_C": -1.13, "M_BC": -22.7}
    result = sd.check(three_spans(), BY_THREE_MOMENTS | own)
    assert slips(result) == [("three_moments", "C", "omitted")]
    assert [result.answers[name].credit for name in ("M_B", "M_BC")] == [0.5, 0.5]


@pytest.mark.parametrize(
    ("family", "method", "gap", "words"),
    [
        ("sway-portal", "cross", "held", "Balance 5"),
        ("continuous-beam", "three-moment", "load_terms", "Load term, left"),
    ],
)
def test_a_set_with_tables_to_fill_in(family, method, gap, words, tmp_path):
    sd.make_exercises(family, tmp_path / "set", count=1, method=method, gaps=[gap])
    texts = {
        x: " ".join(page.extract_text() for page in PdfReader(tmp_path / f"set/{x}.pdf").pages)
        for x in ("sheets", "gaps")
    }
    assert words in texts["sheets"]
    for row in csv.DictReader((tmp_path / "set/key.csv").read_text("utf-8-sig").splitlines()):
        assert f"{abs(float(row['value'])):.4g}" not in texts["gaps"]
    assert sd.mark_class(tmp_path / "set", tmp_path / "set/key.csv").feedback["001"].score == 1
    assert sd.make_exercises(None, tmp_path / "set", count=1, add=True).added == ("002",)


def test_a_family_that_the_method_does_not_cover(tmp_path):
    with pytest.raises(sd.ModelError, match="moment distribution"):
        sd.make_exercises("sway-portal", tmp_path / "set", count=1, method="three-moment")
    assert not (tmp_path / "set").exists()
