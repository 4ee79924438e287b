"""Every line of every worked solution is true, and can be had from the digits that are printed."""

import re

import pytest
from calculator import follow, solved_letters
from catalogue import SOLVED, case, from_tables
from random_frames import random_tables, with_textbook_features

import slopedeflect as sd
from slopedeflect.analysis.further import elimination
from slopedeflect.model.notations import NOTATIONS
from slopedeflect.typeset.document import Display, Formulas, Picture
from slopedeflect.typeset.tree import Equality, negated

BLOTS = re.compile(
    r"[-+] +-|(?<![\w.,/])1·?[ ]?[φθΩΔ]|-0[.,]0*(?![\d.,])|-0(?![\d.,])|e-1[5-9]|\bnan\b|\{\w+\}|\(\)|None"
)


def check(solution, **options):
    steps = sd.worked(solution, **options)
    scale = solution._analysis.sampled.state.scales["force"]
    checked = follow(steps._document.blocks, solved_letters(steps), options.get("digits", 4), 1e-11 * scale)
    text = "".join(repr(step) for step in steps if step.key != "duality")  # a flexibility may truly be tiny
    assert not BLOTS.search(text), repr(text[max(0, BLOTS.search(text).start() - 80) :][:160])
    assert all(step.blocks for step in steps)
    return checked


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
@pytest.mark.parametrize("notation", NOTATIONS)
def test_every_line_holds(path, notation):
    assert check(sd.solve(sd.load(path), notation=notation), lang="fr" if notation == "french" else "en") > 2


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
def test_in_other_modes(path):
    frame = sd.load(path)
    check(sd.solve(frame, False, shortcuts=False), digits=6)
    check(sd.solve(frame, True), detail="brief")
    check(sd.solve(frame), detail="answers")


@pytest.mark.parametrize("space", [False, True], ids=["plane", "space"])
@pytest.mark.parametrize("seed", range(40))
def test_random_frames(seed, space, tmp_path):
    for attempt in range(1000 * seed, 1000 * seed + 50):
        tables = random_tables(attempt, space)
        frame = from_tables(with_textbook_features(tables, attempt) if seed % 4 == 1 else tables, tmp_path)
        try:
            solution = sd.solve(frame, False, shortcuts=seed % 4 > 0, notation=list(NOTATIONS)[seed % 5])
        except sd.ModelError:
            continue
        assert check(solution, lang="fr" if seed % 3 else "en") or len(solution.unknowns) > 20
        for method in ("matrix",) if space else ("matrix", "force"):
            check(sd.solve(frame, False, method=method, notation=list(NOTATIONS)[seed % 5]))
        return
    pytest.fail("no stable frame")


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
def test_every_line_of_the_other_methods_holds(path):
    frame = sd.load(path)
    for notation in ("gehler", "french", "bazant"):
        check(sd.solve(frame, method="matrix", notation=notation), lang="fr" if notation == "french" else "en")
    for notation in () if frame._model().space else ("bazant", "kassimali"):
        check(sd.solve(frame, method="force", notation=notation), lang="fr" if notation == "bazant" else "en")


def test_the_calculator_notices_a_wrong_sign():
    solution = sd.solve(case("leaning-portal"))
    for step in ("fixed_end", "bar_equations", "end_moments"):
        line = [block for block in sd.worked(solution)[step].blocks if isinstance(block, Formulas)][-1].lines[0]
        wrong = Display(Equality((*line.math.sides[:-1], negated(line.math.sides[-1]))))
        with pytest.raises(AssertionError):
            follow([Formulas((wrong,))], solved_letters(sd.worked(solution)))


def test_leaning_portal_reads_like_the_hand_calculation():
    text = " ".join(repr(sd.worked(sd.solve(case("leaning-portal")))).split())
    for line in (
        "𝔐_BC = -q s²/12 = -10·6²/12 = -30",
        "B moves at right angles to AB, so it goes 1·3/4 = 0.75 downwards",
        "ψ_BC = -(0.75/6) Δ₁ = -Δ₁/8",
        "M_AB = 0.4 EI (φ_B - 3·Δ₁/4)",
        "M_BA + M_BC = 0 → EI (2.8 φ_B + φ_C + 0.075 Δ₁) = 30",
        "20·1 + 30·0.75 = 42.5",
        "EI Δ₁ = 65.00",
        "x = 1.868",
        "28.62 kN·m",
    ):
        assert line in text


@pytest.mark.parametrize(
    ("name", "present", "absent"),
    [
        (
            "three-span-beam",
            ["1.5 k", "fixed_end", "recovered"],
            ["<chords>", "<sways>", "spring", "torsion", "overhang"],
        ),
        ("overhanging-beam", ["overhangs", "only BC can balance"], ["<chords>", "hinged end"]),
        ("symbolic-portal", ["virtual work"], ["<recovered>", "overhang", "sloping", "symmetric"]),
        ("leaning-portal", ["sloping"], ["storey", "pinned", "haunch"]),
        ("warmed-portal", ["imposed deformations", "warmer on one face", "As BC changes its length"], ["haunch"]),
        ("haunched-beam", ["haunch", "Shear strain", "flexibilit"], ["joint spring"]),
        ("bazant-table", ["3 groups", "torque", "M_3a,y", "ψ_8,x", "Saint-Venant"], ["storey", "skew"]),
    ],
)
def test_a_feature_is_explained_where_it_occurs_and_nowhere_else(name, present, absent):
    steps = sd.worked(sd.solve(sd.example(name)))
    text = " ".join([*repr(steps).split(), *(f"<{step.key}>" for step in steps)])
    assert [words for words in present if words not in text] == []
    assert [words for words in absent if words in text] == []


def test_options_for_numbers():
    solution = sd.solve(case("symbolic-portal"))
    assert "q L³ h" in repr(sd.worked(solution)["solution"])
    assert "= -14/45" in repr(sd.worked(solution.subs(EI_b=2, EI_c=1), numbers="fractions")["end_moments"])
    assert "-0.311111" in repr(sd.worked(solution.subs(EI_b=2, EI_c=1), numbers="decimals", digits=6)["end_moments"])
    assert "q L³ h" in repr(sd.worked(sd.solve(case("symbolic-portal"), False), numbers="symbolic")["solution"])
    assert "10,71 = 10,40" in repr(sd.worked(sd.solve(case("leaning-portal")), lang="fr"))


def test_relative_stiffnesses_are_bazants_whatever_the_modulus():
    frame = case("bazant-table")
    frame.defaults(E=2.1e6)
    steps = sd.worked(sd.solve(frame), mu=1000)
    assert "12.01 φ_a,x" in repr(steps["joints"])
    assert "+ 1.519 = 1.682\n" in repr(steps["solution"])
    assert "0.000400" in repr(steps["results"])  # 1.6823 μ/2E
    with pytest.raises(sd.ModelError, match="one modulus E"):
        sd.worked(sd.solve(case("leaning-portal")), mu=1000)


def test_an_elimination_that_grows_too_large_is_left_out(monkeypatch):
    monkeypatch.setattr(elimination, "MOST_WORK", 10)
    text = repr(sd.worked(sd.solve(case("leaning-portal")))["solution"])
    assert "Δ₁ = 65.00/EI" in text
    assert "Going back" not in text


def test_a_large_frame_gets_a_summary():
    frame = sd.building([6] * 10, [3] * 12, EI_beam=2e4, EI_column=1e4, q=10, H=5)
    steps = sd.worked(sd.solve(frame))
    assert len(repr(steps).splitlines()) < 220
    assert sum(isinstance(block, Picture) for step in steps for block in step.blocks) <= 6


@pytest.mark.parametrize("options", [{"lang": "xx"}, {"detail": "ful"}, {"digits": 0}, {"paper": "a9"}, {"mu": "-1"}])
def test_wrong_options(options):
    with pytest.raises(sd.ModelError):
        sd.worked(sd.solve(case("cantilever")), **options)
