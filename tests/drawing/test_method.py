"""The figures of the method, against the hand calculation of a portal with one leaning leg."""

import pytest

import slopedeflect as sd
from slopedeflect.drawing import has_free_bodies, plot_for_page, plot_unit_sway
from slopedeflect.drawing.figures.half import half_model


def leaning(notation="bazant"):
    return sd.solve(sd.example("leaning-portal"), notation=notation)


def test_the_linkage_has_a_hinge_at_every_node_and_one_level_bar(read):
    reading = read(leaning().plot("linkage"))
    assert all(min(abs(centre - node) for centre in reading.centres("hinge")) < 1e-9 for node in (0, 3 + 4j, 9 + 4j, 9))
    link = reading.lines("fictitious")[0]
    assert (link[0], link[-1].imag) == pytest.approx((9 + 4j, 4))
    assert "I" in reading.texts


@pytest.mark.parametrize(("notation", "plus", "minus"), [("bazant", "", "−"), ("kassimali", "−", "")])
def test_a_unit_sway_has_its_chord_rotations_in_the_notations_sign(notation, plus, minus, read):
    solved = leaning(notation)._analysis
    texts = read(plot_unit_sway(solved, *solved.linkage.sways)).texts
    assert {f"$ψ_{{AB}}$ = {plus}0.25", f"$ψ_{{BC}}$ = {minus}0.125", "$u$ = 1, $v$ = −0.75"} <= set(texts)


def test_the_knee_moves_square_to_its_leg_and_williots_diagram_is_a_345_triangle(read):
    solved = leaning()._analysis
    reading = read(plot_unit_sway(solved, *solved.linkage.sways))
    assert {way for _, way in reading.heads("translation")} == {0.8 - 0.6j, 1}
    sides = sorted(abs(line[1] - line[0]) for line in reading.lines("williot"))
    assert [3 * side / sides[0] for side in sides] == pytest.approx([3, 4, 5])


def test_the_known_motion_of_a_settlement_leaves_out_the_overhang(read):
    frame = sd.beam([4, 2], "fixed roller free", EI=1000)
    frame.load("B", dy=-0.02)
    reading = read(plot_unit_sway(sd.solve(frame)._analysis, None))
    assert "$ψ_{AB}$ = 0.005" in reading.texts
    assert len(reading.lines("moved")) == 1


@pytest.mark.parametrize("notation", ["bazant", "french"])
def test_each_bar_of_the_exploded_frame_keeps_its_direction_and_has_its_actions_as_they_act(notation, read):
    reading = read(plot_for_page(leaning(notation)._analysis, "free bodies"))
    leg, beam, column = reading.lines("bar")[:3]
    assert [(bar[1] - bar[0]) / abs(bar[1] - bar[0]) for bar in (leg, beam, column)] == pytest.approx(
        [0.6 + 0.8j, 1, -1j], abs=1e-5
    )
    near = [x for x in reading.arrows("action") if min(abs(x[0] - end) for end in beam) < 30]
    assert [way for _, way in sorted(near, key=lambda arrow: arrow[0].real)] == [1, 1j, 1j, -1]  # compressed, held up
    couples = [sense for at, sense in reading.couples("action") if min(abs(at - end) for end in beam) < 20]
    assert couples == [-1, -1]  # M_BC and M_CB are clockwise
    assert reading.place("18.68").real < (beam[0] + beam[1]).real / 2


def test_a_free_joint_takes_the_opposite_of_its_bars_ends_and_its_reaction(read):
    frame = sd.beam([3, 2], "pinned roller free", EI=1000)
    frame.load("C", fy=-12)
    reading = read(plot_for_page(sd.solve(frame)._analysis, "free bodies"))
    from_left = [way for _, way in sorted(reading.arrows("action"), key=lambda arrow: arrow[0].real)]
    assert from_left == [-1j, 1j, -1j, -1j, 1j]  # A, AB at B, the joint twice, BC at B
    assert [way for _, way in reading.arrows("load")] == [-1j]
    assert [way for _, way in reading.arrows("reaction")] == [1j]
    assert [sense for _, sense in sorted(reading.couples("action"), key=lambda each: each[0].real)] == [-1, 1, -1, 1]
    assert [reading.texts.count(size) for size in ("8", "20", "24")] == [2, 1, 2]


def test_there_are_no_free_bodies_in_space_or_where_they_would_not_fit():
    assert not has_free_bodies(sd.solve(sd.example("bent-cantilever"))._analysis)
    assert not has_free_bodies(sd.solve(sd.beam([1] * 9, EI=1, q=1))._analysis)


def test_the_cut_shows_positive_shears_on_the_column_and_their_opposites_on_the_floor(read):
    frame = sd.portal(6, 4, H=10)
    reading = read(plot_for_page(sd.solve(frame, notation="hibbeler")._analysis, "cuts"))
    left = sorted((x for x in reading.arrows("action") if x[0].real < 0), key=lambda arrow: arrow[0].imag)
    assert [way for _, way in left] == [-1, 1, -1]  # the foot, the head, the floor


@pytest.mark.parametrize(("load", "held"), [({"q": 10}, ("x", "rz")), ({"H": 10}, ("y",))])
def test_the_half_frame_is_held_as_the_other_half_would_hold_it(load, held):
    solved = sd.solve(sd.portal(6, 4, **load), symmetry=True)._analysis
    half = half_model(solved.model, solved.linkage.mirror)
    assert {half.nodes[node][:2]: x.fixed for node, x in half.supports.items()} == {
        (0, 0): ("x", "y", "rz"),
        (3, 4): held,
    }


def test_a_settled_support_is_drawn_where_it_ends_up(read):
    frame = sd.beam([4, 4], "fixed roller fixed", EI=1000)
    frame.load("B", dy=-0.02)
    reading = read(sd.solve(frame).plot("deflection"))
    moved = reading.lines("moved")[0][-1]
    assert moved.imag < 0
    assert min(abs(point - moved) for line in reading.lines("support") for point in line) < 1e-9


def test_contraflexure_under_a_gradient_is_where_the_curvature_changes_sign(read):
    """Propped, with the free curvature κ: the prop adds −1.5κ (1 − x/L), so the two cancel at L/3."""
    frame = sd.beam([6], "fixed roller", EI=1000)
    frame.load("AB", alpha=1e-5, top=-15, bottom=15, depth=0.3)
    assert [
        centre.real for centre in read(sd.solve(frame).plot("deflection")).centres("contraflexure")
    ] == pytest.approx([2], abs=0.02)


def test_a_unit_sway_counts_v_downwards_where_the_notation_does(read):
    solved = leaning("gehler")._analysis
    assert "$u$ = 1, $v$ = 0.75" in read(plot_unit_sway(solved, *solved.linkage.sways)).texts


def test_a_restraint_of_a_symmetric_frame_is_drawn_as_its_pair(read):
    """Each clamp holds qL²/12 = 30."""
    solution = sd.solve(sd.portal(6, 4, q=10), method="matrix", symmetry=True)
    assert read(solution.plot("unit states")).texts.count("30") == 2
