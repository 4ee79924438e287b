"""The structure: supports, loads, dimensions and users' text."""

from pathlib import Path

import numpy as np
import pytest

import slopedeflect as sd
from slopedeflect.drawing import Drawing, figure_bytes
from slopedeflect.drawing.figures.sketch import frame_picture
from slopedeflect.drawing.paper.pens import ACTION
from slopedeflect.drawing.parts.arrows import action_at_node
from slopedeflect.drawing.plots import model_scene

FRAMES = Path(__file__).parent / "frames"


def bar_to(end, **support):
    frame = sd.Frame(A=(0, 0), B=end)
    frame.bars("AB", EI="EI")
    frame.support("A", **(support or {"type": "fixed"}))
    return frame


@pytest.mark.parametrize(
    ("end", "support", "ground"),
    [
        ((4, 0), {"type": "fixed"}, -1),
        ((3, 4), {"type": "fixed"}, -1j),
        ((0, -4), {"type": "fixed"}, 1j),
        ((4, 0), {"type": "pinned"}, -1j),
        ((0, -4), {"type": "pinned"}, 1j),
        ((0, 4), {"fix": ["x"]}, -1),
        ((4, 0), {"fix": ["y", "rz"]}, -1j),
        ((4, 0), {"springs": {"y": 5}}, -1j),
        ((-4, 0), {"type": "roller", "angle": 30}, 0.5 - 0.866j),
    ],
)
def test_a_support_is_turned_the_way_it_acts(end, support, ground, read):
    reading = read(bar_to(end, **support).plot())  # most of these are mechanisms
    hatching = np.mean([line[0] * 0.5 + line[1] * 0.5 for line in reading.lines("support detail") if len(line) == 2])
    assert abs(hatching / abs(hatching) - ground) < 0.2


@pytest.mark.parametrize(
    ("place", "load", "role", "direction"),
    [
        ("B", {"fx": -2}, "load", -1),
        ("B", {"fy": "P"}, "load", 1j),
        ("AB", {"at": 2, "fy": "-P"}, "load", -1j),
        ("AB", {"at": 2, "fn": 3}, "load", -0.6 + 0.8j),
        ("AB", {"qy": -2}, "spread", -1j),
        ("AB", {"qy": 2, "per": "projection"}, "spread", 1j),
        ("AB", {"qx": [0, 2]}, "spread", 1),
        ("AB", {"qn": "-q", "from": 1, "to": 3}, "spread", 0.6 - 0.8j),
        ("A", {"dy": -0.01}, "imposed", -1j),
    ],
)
def test_arrows_point_the_way_the_load_acts(place, load, role, direction, read):
    frame = bar_to((4, 3))
    frame.load(place, **load)
    assert {way for _, way in read(frame.plot()).heads(role)} == {direction}


def test_a_load_that_changes_sign_turns_its_arrows_round(read):
    frame = bar_to((4, 0))
    frame.load("AB", qy=[-3, 1])
    assert {(tip.real < 3, way) for tip, way in read(frame.plot()).heads("spread")} == {(True, -1j), (False, 1j)}


@pytest.mark.parametrize("sense", [1, -1])
def test_a_couple_turns_the_way_it_acts(sense, read):
    frame = bar_to((4, 0))
    frame.load("B", mz=5 * sense)
    frame.load("AB", at=2, mz=-7 * sense)
    assert [turn for _, turn in read(frame.plot()).couples("load")] == [sense, -sense]


def test_stacked_loads_do_not_overlap(read):
    frame = bar_to((4, 0))
    frame.load("AB", qy=-2)
    frame.load("AB", qy=-3)
    reading = read(frame.plot())
    lower = min(line[0].imag for line in reading.lines("spread") if line[0].imag == line[-1].imag)
    tips = sorted({round(tip.imag, 9) for tip, _ in reading.heads("spread")})
    assert 0 < tips[0] < lower < tips[1]


def test_every_load_is_labelled_with_its_size_and_unit(read):
    texts = set(read(sd.load(FRAMES / "every-load.toml").plot()).texts)
    assert {"6 kN/m", "9 kN/m", "3 kN/m", "25 kN", "12 kN·m", "0.005 m", "0.001 rad"} <= texts
    assert {"$ΔT$ = −15°", "$Δℓ$ = +0.004 m", "all bars: $EI$ = 20000 kN·m²"} <= texts


def test_symbolic_positions_are_dimensioned(read):
    frame = sd.beam(["L"])
    frame.load("AB", at="a", fy="-P")
    reading = read(frame.plot())
    assert reading.place("$a$").real < reading.place("$P$").real < reading.place("$L - a$").real


def test_the_stiffnesses_of_a_stepped_bar_stand_by_their_parts(read):
    frame = sd.Frame(A=(0, 0), B=(6, 0))
    frame.bars("AB", EI=100, EI_steps=[[2, 300]])
    frame.support("A", type="fixed")
    reading = read(frame.plot())
    assert reading.place("$EI$ = 300").real < 2 < reading.place("$EI$ = 100").real


def test_a_hinge_stands_on_the_bar_that_it_frees(read):
    frame = sd.Frame(A=(0, 0), B=(4, 0), C=(8, 0))
    frame.bars("AB", EI=1)
    frame.bars("BC", EI=1, hinges=["B"])
    frame.support("A", "C", type="fixed")
    (centre,) = read(frame.plot()).centres("hinge")
    assert 4 < centre.real < 4.3


def test_a_haunch_is_as_deep_as_its_ratio(read):
    frame = sd.Frame(A=(0, 0), B=(4, 0))
    frame.bars("AB", EI=1, haunch=[[0, 2], [1.5, 1]])
    frame.support("A", type="fixed")
    depths = {round(point.real, 9): abs(point.imag) for point in read(frame.plot()).points("bar detail")}
    assert (depths[0] / depths[4], depths[1.5] / depths[4]) == pytest.approx((2, 1))


def test_the_view_turns_a_space_frame(read):
    frame = sd.Frame(A=(0, 0, 0), B=(1, 2, 3))
    frame.bars("AB", EI=1, GJ=1)
    frame.support("A", type="fixed")
    ends = [read(frame.plot(view=view)).points("bar")[-1] for view in ((-90, 0), (0, 0), (-90, 90))]
    assert ends == pytest.approx([1 + 3j, 2 + 3j, 1 + 2j])


@pytest.mark.filterwarnings("error", "ignore:'.*' (argument is )?deprecated")  # pyparsing says so of matplotlib 3.10
@pytest.mark.parametrize("text", ["$x^$", "a\\", r"\$\frac{", "n_1_2", "Été", "Ω′", "50% {#}", "$"])
def test_users_text_stays_text(text, read):
    frame = sd.Frame({"A": (0, 0), text: (4, 0)}, title=text, units={"force": text, "length": text})
    frame.bar(f"{text}!", "A", text, EI=1e9)
    frame.support("A", type="fixed")
    frame.load(text, fy=-1)
    sketch, shape = frame.plot(), sd.solve(frame).plot("deflection")
    assert [each.replace(r"\$", "$").strip() for each in read(sketch).texts].count(text) == 2
    assert figure_bytes(sketch, "svg")
    assert figure_bytes(shape, "svg")


def test_arrows_added_to_the_bare_frame_keep_clear(read):
    def annotate(stage):
        for node in "BC":
            action_at_node(stage, ACTION, node, "rz", 1, f"turn of {node}")

    reading = read(Drawing(frame_picture(model_scene(sd.portal()._model()), annotate)))
    assert {"turn of B", "turn of C", "B", "C"} <= set(reading.texts)
    assert reading.faults() == []


def test_each_face_has_its_own_temperature(read):
    frame = sd.beam([6], "fixed fixed", EI=1)
    frame.load("AB", top=30, bottom=10, depth=0.4, alpha=1e-5)
    reading = read(frame.plot())
    heights = {text[-3:]: reading.place(text).imag for text in reading.texts if "ΔT" in text}
    assert heights["30°"] > 0 > heights["10°"]
