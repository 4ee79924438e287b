"""Symmetry, statics and the cut: each has fewer unknowns or lines than the long route, and the same results."""

from pathlib import Path

import pytest
import sympy
from catalogue import assert_agrees, from_tables
from mirrored_frames import mirrored_tables
from random_frames import random_tables, with_textbook_features

import slopedeflect as sd
from slopedeflect.analysis.route import shortest_route
from slopedeflect.cli import main
from slopedeflect.model.notations import NOTATIONS
from slopedeflect.results.export import to_dict

TEACHING = Path(__file__).parent / "teaching"
RESULTS = ("displacements", "reactions", "end_forces", "end_rotations")


def teaching(name):
    return sd.load(TEACHING / f"{name}.toml")


def assert_same(found, solution):
    assert_agrees(found, {key: value for key, value in solution.to_dict().items() if key in RESULTS}, 1e-8)


def stable(make, seeds, folder, wanted=lambda solution: True):
    for seed in seeds:
        try:
            frame = from_tables(make(seed), folder)
            if wanted(sd.solve(frame, False)):
                return frame
        except sd.ModelError:
            continue
    pytest.fail("no such frame")


def beam(spans, supports, **options):
    return sd.beam(spans, supports, EI=1000, q=10, **options)


def on_its_side():
    frame = sd.Frame(A=(0, 0), B=(4, 0), C=(4, 6), D=(0, 6))
    frame.bars("AB", "CB", "CD", EI=1000)
    frame.support("A", "D", type="fixed")
    frame.load("CB", qx=-5)
    return frame


@pytest.mark.parametrize(
    ("frame", "whole", "half"),
    [
        (teaching("symmetric-portal"), 3, 1),
        (teaching("corner-force"), 3, 2),
        (teaching("two-storeys"), 6, 2),
        (teaching("two-storeys-wind"), 6, 4),
        (teaching("two-bays"), 4, 3),
        (teaching("box"), 5, 2),
        (teaching("gable"), 5, 2),
        (teaching("three-spans"), 2, 1),
        (beam([5, 5], "pinned roller roller"), 1, 0),
        (beam([4, 5, 5, 4], "fixed roller roller roller fixed"), 3, 1),
        (sd.building([6, 6], [4], EI_beam=2, EI_column=1, q=10), 4, 1),
        (on_its_side(), 3, 1),
        (teaching("portal-with-wind"), 3, 3),
        (sd.portal(6, 4, q=10, H=5), 3, 3),
    ],
)
def test_the_number_of_unknowns(frame, whole, half):
    long, short = sd.solve(frame), sd.solve(frame, symmetry=True)
    assert (len(long.system.unknowns), len(short.system.unknowns)) == (whole, half)
    assert all(short.to_dict()[key] == long.to_dict()[key] for key in RESULTS if key in long.to_dict())
    assert short.indeterminacy == long.indeterminacy


def test_the_symmetric_portal_is_the_hand_calculation():
    """M_BA = EIθ and M_BC = (2/3)EIθ − 36."""
    solution = sd.solve(teaching("symmetric-portal"), symmetry=True)
    assert solution["theta_B"] * 16000 == sympy.Rational(108, 5) == -solution["theta_C"] * 16000
    assert solution.calculation["M(BC,C)"].inputs == ("M(BC,B)",)


def test_closed_forms_of_half_a_portal():
    q, H, L, h = (sympy.Symbol(name, positive=True) for name in ("q", "H", "L", "h"))
    gravity, wind = (sd.solve(sd.portal("L", "h", **load), symmetry=True) for load in ({"q": "q"}, {"H": "H"}))
    assert (len(gravity.unknowns), len(wind.unknowns)) == (1, 2)
    k = h / L  # Kleinlogel's fixed portal
    assert sympy.simplify(gravity.moment("AB", "B") - q * L**2 / (6 * (k + 2))) == 0
    assert sympy.simplify(wind.moment("AB", "A") + H * h * (3 * k + 1) / (2 * (6 * k + 1))) == 0
    assert wind.subs(L=6, h=4, H=10).moment("AB", "A") == -12


def changed(change):
    frame = sd.Frame(A=(0, 0), B=(0, 4), C=(6, 4), D=(6, change.get("foot", 0)), symbols={"a": 1, "b": 1})
    frame.bars("AB", "BC", EI=1000)
    frame.bar("CD", "C", "D", **{"EI": 1000, **change.get("column", {})})
    frame.support("A", type="fixed")
    frame.support("D", **change.get("support", {"type": "fixed"}))
    frame.load("BC", qy=-10)
    for place, load in change.get("loads", []):
        frame.load(place, **load)
    return frame


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize(
    "change",
    [
        {"foot": -1e-6},
        {"column": {"EI": 1000.001}},
        {"column": {"EA": 1e9}},
        {"column": {"hinges": ["D"]}},
        {"support": {"type": "pinned"}},
        {"support": {"fix": ["y", "rz"], "springs": {"x": 1e9}}},
        {"loads": [("B", {"fx": 1e-5})]},
        {"loads": [("BC", {"fy": -1, "at": 2.9999})]},
        {"loads": [("D", {"dy": -1e-7})]},
        {"loads": [("CD", {"alpha": 1e-5, "dT": 1})]},
        {"loads": [("C", {"mz": 1e-4})]},
    ],
    ids=str,
)
def test_a_frame_that_is_almost_symmetric_is_solved_in_full(change, exact):
    frame = changed(change)
    assert sd.solve(frame, exact, symmetry=True).unknowns == sd.solve(frame, exact).unknowns


def test_symbols_that_are_equal_only_in_their_samples_make_no_symmetry():
    frame = changed({"loads": [("B", {"fx": "a"}), ("C", {"fx": "-b"})]})
    assert [len(sd.solve(frame, exact, symmetry=True).unknowns) for exact in (True, False)] == [3, 1]


@pytest.mark.parametrize("seed", range(120))
def test_random_symmetric_frames(seed, tmp_path):
    sense, space = (1, -1)[seed % 2], seed % 7 == 0
    options = {"notation": list(NOTATIONS)[seed % 5], "shortcuts": seed % 11 > 0}
    options["method"] = "matrix" if seed % 13 == 0 else "slope-deflection"
    frame = stable(
        lambda s: mirrored_tables(s, sense, space),
        range(50 * seed, 50 * seed + 50),
        tmp_path,
        lambda x: len(x.unknowns) > 2,
    )
    long, short = sd.solve(frame, False, **options), sd.solve(frame, False, symmetry=True, **options)
    assert len(short.unknowns) < len(long.unknowns)
    assert_same(short.to_dict(), long)


@pytest.mark.parametrize("seed", range(30))
def test_random_determinate_frames(seed, tmp_path):
    def make(seed):
        return with_textbook_features(random_tables(seed), seed) if seed % 3 == 0 else random_tables(seed)

    frame = stable(make, range(400 * seed, 400 * seed + 400), tmp_path, lambda x: not x.indeterminacy.static)
    solution = sd.solve(frame, False, notation=list(NOTATIONS)[seed % 5])
    by_statics = shortest_route(solution._analysis)
    assert by_statics.options.method == "statics"
    assert_same(to_dict(by_statics, []), solution)


def test_a_tied_three_hinged_frame_is_cut_at_its_tie():
    """The tie takes the thrust qL²/8f."""
    frame = sd.Frame(A=(0, 0), C=(4, 3), B=(8, 0))
    frame.bar("AC", "A", "C", EI=1000, hinges=["C"])
    frame.bar("CB", "C", "B", EI=1000)
    frame.bar("AB", "A", "B", truss=True)
    frame.support("A", type="pinned")
    frame.support("B", type="roller")
    frame.load(["AC", "CB"], qy=-3, per="projection")
    assert "N_AB = 8" in repr(sd.worked(sd.solve(frame))["reactions"])


@pytest.mark.parametrize("name", ["portal-with-wind", "two-storeys-wind", "two-bays"])
def test_the_cut_gives_the_equation_of_virtual_work(name):
    by_cut, by_work = (sd.solve(teaching(name), notation=notation) for notation in ("hibbeler", "bazant"))
    assert (by_cut.system.matrix, by_cut.system.rhs) == (by_work.system.matrix, by_work.system.rhs)
    assert by_cut.calculation["sway I"].inputs[0].startswith("shear(")
    assert "W(I)" in by_work.calculation["sway I"].inputs


def test_the_cut_takes_a_load_along_the_floor():
    """Each pinned column takes half of 5·6, on a lever of 4."""
    frame = sd.portal(6, 4, supports="pinned")
    frame.load("BC", qx=5)
    assert sd.solve(frame, notation="hibbeler").moment("AB", "B") == -60


def test_the_commands(tmp_path, capsys):
    model, out = str(TEACHING / "symmetric-portal.toml"), tmp_path / "a.md"
    for arguments, is_halved in (([], True), (["--no-symmetry"], False), (["--method", "force"], False)):
        assert main(["report", model, "--detail", "brief", "--out", str(out), *arguments]) == 0
        assert ("one half is enough" in out.read_text()) == is_halved
    for arguments, count in (([], "2 rotations and 1 sway"), (["--symmetry"], "1 rotation and no sways")):
        assert main(["solve", model, *arguments]) == 0
        assert count in " ".join(capsys.readouterr().out.split())
    assert main(["solve", model, "--symmetry", "--method", "force"]) == 1
    assert "makes no use of symmetry" in capsys.readouterr().err
