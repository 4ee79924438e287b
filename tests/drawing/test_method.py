"""The figures of the method, against the hand calculation of a portal with one leaning leg."""

import pytest

import slopedeflect as sd
from slopedeflect.drawing import plot_bar_free_bodies, plot_joint_free_bodies, plot_unit_sway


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
def test_a_free_bar_has_its_end_actions_as_they_act(notation, read):
    reading = read(plot_bar_free_bodies(leaning(notation)._analysis, bars=["BC"]))
    from_left = sorted(reading.arrows("action"), key=lambda arrow: arrow[0].real)
    assert [way for _, way in from_left] == [1, 1j, 1j, -1]  # compressed, and held up at both ends
    assert [sense for _, sense in reading.couples("action")] == [-1, -1]  # M_BC and M_CB are clockwise
    assert reading.place("11.18").real < reading.place("56.76").real
    assert reading.place("18.68").real < reading.place("41.32").real


def test_a_free_joint_takes_the_opposite_of_its_bars_end(read):
    frame = sd.beam([3], "fixed free", EI=1000)
    frame.load("B", fy=-10, fx=4)
    reading = read(plot_joint_free_bodies(sd.solve(frame)._analysis, nodes=["A"]))
    assert {way for _, way in reading.arrows("action")} == {-1j, 1}
    assert {way for _, way in reading.arrows("reaction")} == {1j, -1}
    assert [sense for role in ("action", "reaction") for _, sense in reading.couples(role)] == [-1, 1]
    assert [reading.texts.count(size) for size in ("4", "10", "30")] == [2, 2, 2]


def test_two_storeys_fit_on_a_page_at_full_size(read):
    solved = sd.solve(sd.building([6, 6], [4, 4], EI_beam=2, EI_column=1, q=10, H=5))._analysis
    for plot in (plot_bar_free_bodies, plot_joint_free_bodies):
        reading = read(plot(solved))
        assert reading.faults() == []
        assert min(text.get_fontsize() for text in reading.ax.texts) >= 7.5


def test_free_bodies_are_refused_in_space_and_for_too_many_bars():
    with pytest.raises(sd.ModelError, match="plane frames only"):
        plot_bar_free_bodies(sd.solve(sd.example("bent-cantilever"))._analysis)
    with pytest.raises(sd.ModelError, match="Choose some bars"):
        plot_bar_free_bodies(sd.solve(sd.beam([1] * 30, EI=1, q=1))._analysis)


def test_a_unit_sway_counts_v_downwards_where_the_notation_does(read):
    solved = leaning("gehler")._analysis
    assert "$u$ = 1, $v$ = 0.75" in read(plot_unit_sway(solved, *solved.linkage.sways)).texts
