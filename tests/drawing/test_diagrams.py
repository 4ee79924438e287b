"""Diagrams against the tables of any textbook."""

import numpy as np
import pytest

import slopedeflect as sd
from slopedeflect.drawing import Wording, plot_solution


def propped(first="A", second="B"):
    """L = 8, q = 2: M = qL²/8 = 16 at the wall, and 9qL²/128 = 9 at 5L/8."""
    frame = sd.Frame(A=(0, 0), B=(8, 0))
    frame.bar("AB", first, second, EI=1000)
    frame.support("A", type="fixed")
    frame.support("B", type="roller")
    frame.load("AB", qy=-2)
    return sd.solve(frame)


def simple_beam(**load):
    frame = sd.beam([4], EI=1000)
    frame.load("AB", **load)
    return sd.solve(frame)


@pytest.mark.parametrize("ends", ["AB", "BA"])
def test_moments_lie_on_the_tension_side_whichever_way_the_bar_runs(ends, read):
    reading = read(propped(*ends).plot("M"))
    curve = reading.points("diagram")
    top, bottom = curve[curve.imag.argmax()], curve[curve.imag.argmin()]
    assert (top.real, bottom.real, bottom.imag / top.imag) == pytest.approx((0, 5, -9 / 16))
    assert reading.place("16").imag > 0 > reading.place("9").imag
    assert reading.place("9").real == pytest.approx(5, abs=0.3)


def test_flip_mirrors_the_moments(read):
    usual, flipped = (read(propped().plot("M", flip=flip)) for flip in (False, True))
    assert flipped.points("diagram") == pytest.approx(usual.points("diagram").conj())
    assert any("compression side" in text for text in flipped.texts)


@pytest.mark.parametrize("ends", ["AB", "BA"])
def test_shear_has_its_signs(ends, read):
    reading = read(propped(*ends).plot("shear"))
    assert reading.place("+10").imag > 0 > reading.place("−6").imag  # 5qL/8 and 3qL/8


def test_a_jump_is_vertical_and_each_level_is_labelled_once(read):
    reading = read(simple_beam(at=1, fy=-8).plot("V"))
    at_load = [point.imag for point in reading.points("diagram") if point.real == pytest.approx(1)]
    assert max(at_load) / min(at_load) == pytest.approx(-3)
    assert [text for text in reading.texts if text[0] in "+−"] == ["+6", "−2"]


def test_both_sides_of_a_couple_are_labelled(read):
    reading = read(simple_beam(at=1, mz=8).plot("M"))  # the reactions are ±2
    assert reading.place("2").imag < 0 < reading.place("6").imag


def test_a_peak_is_exact(read):
    assert "3.079" in read(simple_beam(qy=[0, -3]).plot("M")).texts  # qL²/(9√3)


def test_compression_is_negative(read):
    assert "−5" in read(simple_beam(at=4, fx=-5).plot("axial")).texts


def test_an_empty_diagram_says_so(read):
    assert "$N$ = 0 throughout" in read(propped().plot("N")).texts


def bare(texts):
    return {text.replace(r"\hspace{0.08}", "").strip("$") for text in texts}


def test_short_closed_forms_are_the_labels(read):
    texts = bare(read(sd.solve(sd.beam(["L"], "fixed roller", q="q")).plot("M")).texts)
    assert {"qL^{2}/8", "9qL^{2}/128"} <= texts


def test_long_closed_forms_give_way_to_numbers_and_their_values(read):
    frame = sd.portal(q="q", H="H")
    frame.symbols(L=6, h=6, q=3, H=7, EI=1)
    texts = read(sd.solve(frame).plot("M")).texts
    # A square portal: qL²/36 and 2Hh/7 at the feet, qL²/18 and 3Hh/14 at the knees.
    assert {"9", "15", "3"} <= set(texts)
    assert "$q$ = 3" in " ".join(texts)


@pytest.mark.parametrize("what", ["M", "deflection", "reactions"])
def test_no_number_comes_from_a_stand_in(what, read):
    texts = read(sd.solve(sd.gable(q="q", H="H")).plot(what)).texts
    assert not any(character.isdigit() for text in texts for character in text)
    assert "assumed values" in " ".join(texts)


def test_the_wording_sets_digits_decimal_mark_and_phrases(read):
    wording = Wording(",", 3, titles=False, phrases={"tension_side": "côté tendu"})
    texts = read(plot_solution(simple_beam(qy=[0, -3])._analysis, "M", wording=wording)).texts
    assert sorted(texts) == ["$M$, côté tendu", "3,08", "A", "B"]


def test_a_bent_cantilever_hogs_and_twists(read):
    frame = sd.Frame(A=(0, 0, 0), B=(3, 0, 0), C=(3, 2, 0))
    frame.bars("AB", "BC", EI=1000, GJ=800)
    frame.support("A", type="fixed")
    frame.load("C", fz=-10)
    solution = sd.solve(frame)
    moments = read(solution.plot("My", view=(-90, 0)))  # x to the right and z up
    assert {"30", "20"} <= set(moments.texts)
    assert moments.points("diagram").imag.min() > -1e-9
    assert "−20" in read(solution.plot("torsion")).texts


def test_in_space_M_shows_both_planes(read):
    texts = read(sd.solve(sd.example("bazant-table")).plot("M")).texts
    assert {"$M_{y\\prime }$", "$M_{z\\prime }$", "9.559", "4.016"} <= set(texts)  # M_3d,y and M_8h,x of the paper


def test_the_elastic_curve_is_the_textbooks_at_the_stated_magnification(read):
    reading = read(propped().plot("deflection"))
    note = next(text for text in reading.texts if "×" in text)
    factor, curve = float(note.split("×")[1].split(";")[0]), reading.points("moved")
    x = curve.real
    assert curve.imag / factor == pytest.approx(-2 * x**2 * (3 * 64 - 5 * 8 * x + 2 * x**2) / 48000, abs=1e-12)
    assert len(x) > 20
    assert [centre.real for centre in reading.centres("contraflexure")] == pytest.approx([2])  # L/4


def test_a_rigid_joint_keeps_its_angle_and_a_hinge_kinks(read):
    def angle_at_the_knee(hinges):
        frame = sd.Frame(A=(0, 0), B=(0, 4), C=(4, 4))
        frame.bars("AB", EI=1000)
        frame.bars("BC", EI=1000, hinges=hinges)
        frame.support("A", "C", type="fixed")
        frame.load("BC", qy=-2)
        column, beam = read(sd.solve(frame).plot("deflection")).lines("moved")
        return np.angle((beam[1] - beam[0]) / (column[-2] - column[-1]), deg=True)

    assert angle_at_the_knee([]) == pytest.approx(90, abs=3)
    assert angle_at_the_knee(["B"]) < 70


@pytest.mark.parametrize(("notation", "label"), [("bazant", "$v_{B}$ = −0.09"), ("gehler", "$v_{B}$ = 0.09")])
def test_a_deflection_has_the_notations_sign(notation, label, read):
    frame = sd.beam([3], "fixed free", EI=1000)
    frame.load("B", fy=-10)
    assert label in read(sd.solve(frame, notation=notation).plot("deflection")).texts  # PL³/3EI


@pytest.mark.parametrize("notation", ["bazant", "kassimali"])
def test_reactions_point_the_way_they_act_in_any_notation(notation, read):
    reading = read(sd.solve(propped().frame, notation=notation).plot("reactions"))
    assert [direction for _, direction in reading.arrows("reaction")] == [1j, 1j]
    assert [sense for _, sense in reading.couples("reaction")] == [1]
    assert {"10", "6", "16"} <= set(reading.texts)
