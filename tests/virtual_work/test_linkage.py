"""Sways where counting storeys or 2j − m − r would go wrong, and frames that floating point finds hard."""

import math

import pytest
from sympy import Rational

import slopedeflect as sd


def frame_of(nodes, bars, fixed="", pinned="", **options):
    frame = sd.Frame(nodes, **options)
    frame.bars(*bars.split(), EI=1000)
    for names, kind in ((fixed, "fixed"), (pinned, "pinned")):
        if names:
            frame.support(*names, type=kind)
    return frame


def places(frame, **options):
    return [bar.place for bar in sd.solve(frame, **options).fictitious_bars]


PORTAL = {"A": (0, 0), "B": (0, 4), "C": (6, 4), "D": (6, 0)}


def test_one_fictitious_bar_to_a_floor():
    assert places(sd.building([6, 6], [4, 3, 3])) == ["C1:x", "C2:x", "C3:x"]


def test_a_gable_is_held_at_both_eaves():
    assert places(sd.gable(20, 4, 1)) == ["B:x", "D:x"]


def test_a_redundant_brace_below_does_not_hold_the_storey_above():
    frame = frame_of(PORTAL | {"E": (0, 7), "F": (6, 7)}, "AB BC CD AC BD BE EF FC", fixed="AD")
    assert places(frame) == ["F:x"]


def test_a_node_on_a_straight_bar_moves_across_it():
    assert places(frame_of({"A": (0, 0), "B": (4, 1), "C": (12, 3)}, "AB BC", fixed="AC")) == ["B:-y"]


def test_split_levels():
    nodes = PORTAL | {"E": (6, 2), "F": (10, 2), "G": (10, 0)}
    assert places(frame_of(nodes, "AB BC CE ED EF FG", fixed="ADG")) == ["F:x", "C:x"]


def test_overhangs_go_by_statics_unless_asked():
    frame = frame_of(PORTAL | {"E": (8, 4), "F": (8, 3)}, "AB BC CD CE EF", fixed="AD")
    assert len(sd.solve(frame).unknowns) == 3
    assert len(sd.solve(frame, shortcuts=False).unknowns) == 7


def test_the_users_fictitious_bars():
    frame = frame_of(PORTAL, "AB BC CD", fixed="AD", sways=["B:-x"])
    frame.load("B", fx=1)
    solution = sd.solve(frame)
    assert list(solution.unknowns.values())[-1] == -solution.translation("C", "x") < 0
    for sways, reason in ((["B:y"], "hold it already"), (["B:x", "C:x"], "it moves with")):
        with pytest.raises(sd.ModelError, match=reason):
            sd.solve(frame_of(PORTAL, "AB BC CD", fixed="AD", sways=sways))


@pytest.mark.parametrize("exact", [True, False])
def test_three_hinges_in_line_are_a_mechanism_without_any_load(exact):
    frame = frame_of({"A": (0, 0), "B": (3, 1), "C": (9, 3)}, "AB", pinned="AC")
    frame.bars("BC", EI=1e15, hinges="B")
    with pytest.raises(sd.ModelError, match="mechanism"):
        sd.solve(frame, exact)


def test_a_part_without_support():
    with pytest.raises(sd.ModelError, match="no bar joins C and D to a support"):
        sd.solve(frame_of(PORTAL, "AB CD", fixed="A"))


def test_settlement_that_inextensible_bars_cannot_follow():
    frame = sd.beam([3, 3], "pinned roller pinned")
    frame.load("C", dx=0.01)
    with pytest.raises(sd.ModelError, match=r"AB and BC cannot stretch.*movement of C"):
        sd.solve(frame)


@pytest.mark.parametrize("exact", [None, False])
def test_nodes_in_line_but_for_rounding(exact):
    c, s = math.cos(0.3), math.sin(0.3)
    frame = frame_of({"A": (0, 0), "B": (3 * c, 3 * s), "C": (7 * c, 7 * s)}, "AB BC", fixed="AC")
    frame.load("AB", "BC", qn=-12)
    assert float(sd.solve(frame, exact).moment("AB", "A")) == pytest.approx(-49)
    with pytest.raises(sd.ModelError, match="in line but for the rounding"):
        sd.solve(frame, True)


def test_nodes_almost_in_line_draw_a_note():
    frame = frame_of({"A": (0, 0), "B": (1, 0.3333), "C": (3, 1)}, "AB BC", fixed="AC")
    assert "almost, but not exactly, in line" in sd.solve(frame).notes[0]


@pytest.mark.parametrize("EA", [1e12, 1e18, 1e40])
def test_a_huge_axial_stiffness_loses_no_digits(EA):
    frame = frame_of(PORTAL | {"C": (4, 4), "D": (4, 0)}, "AB BC CD", fixed="AD")
    frame.defaults(EA=EA)
    frame.load("B", fx=7)
    assert float(sd.solve(frame, False).moment("AB", "A")) == pytest.approx(-8, rel=1e-7)  # Hh(3k + 1)/(2(6k + 1))


def test_a_determinate_frame_moves_without_force():
    frame = frame_of({"A": (0, 0), "B": (3, 7), "C": (8, 1)}, "AB BC", pinned="A")
    frame.support("C", type="roller")
    frame.load("AB", alpha=1e-5, top=30, bottom=-7, depth=0.3)
    frame.load("C", dy=-0.013)
    reactions = sd.solve(frame, False, shortcuts=False).to_dict()["reactions"]
    assert {value for each in reactions.values() for value in each.values()} == {0.0}


def test_rigid_beam_on_three_props_shares_by_equal_ea():
    frame = sd.Frame(A=(0, 0), B=(4, 0), C=(8, 0), D=(0, 3), E=(4, 3), F=(8, 3))
    frame.bars("DE", "EF", EI="rigid")
    frame.bars("AD", "BE", "CF", EI=1)
    frame.support("A", "B", "C", type="fixed")
    frame.load("E", fy=-1)
    assert sd.solve(frame).reaction("A", "fy") == Rational(1, 3)
