"""A load that is given twice, and taking loads off again."""

import copy
import warnings

import pytest
import sympy

import slopedeflect as sd

pytestmark = pytest.mark.filterwarnings("error::slopedeflect.ModelWarning")


@pytest.fixture
def beam():
    return sd.beam([4, 4], units={"force": "kN", "length": "m"})


def carried(frame):
    solution = sd.solve(frame)
    return sum(solution.reaction(node, "fy") for node in "ABC")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"qy": -5}, {"qy": -5}),
        ({"qy": -5}, {"QY": "-10/2"}),
        ({"qy": -5}, {"qy": (-5.0, "-5000 N/m"), "qx": 0, "from_": 0, "per": "length"}),
        ({"qy": -5, "per": "projection"}, {"per": "Projected", "qy": -5}),
        ({"at": 1, "fy": "-2P"}, {"fy": -2 * sympy.Symbol("P"), "at": "100 cm"}),
    ],
)
def test_the_same_load_again_warns_and_adds_up(beam, first, second):
    beam.load("AB", **first)
    once = carried(beam)
    with pytest.warns(sd.ModelWarning, match=r'on AB 2 times.*frame\.unload\("AB"\)') as caught:
        beam.load(member="AB", **second)
    assert caught[0].filename == __file__
    assert str(carried(beam)) == str(2 * once)


@pytest.mark.parametrize(
    "other", [{"qy": 5}, {"qx": -5}, {"qy": (-5, 0)}, {"qy": -5, "to": 2}, {"qy": -5, "per": "projection"}]
)
def test_another_load_does_not_warn(beam, other):
    beam.load("AB", "BC", qy=-5)
    beam.load("AB", **other)


def test_every_further_run_warns_under_the_default_filter(beam):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        for _ in range(4):
            beam.load("B", fy=-1)
    assert len(caught) == 3


def test_a_load_from_the_file_counts_and_a_refused_repeat_is_not_added():
    frame = sd.loads(
        "nodes = {1 = [0, 0], 2 = [4, 0]}\nbars.a = {nodes = [1, 2], EI = 1}\nloads = {node = 2, fy = -0.1}"
    )
    before = repr(frame)
    with pytest.raises(sd.ModelWarning):
        frame.load(2, fy=-0.1)
    assert repr(frame) == before
    frame.unload(2)
    assert "loads" not in repr(frame)


def test_the_builders_do_not_warn():
    for frame in sd.beam([4] * 3, q=1), sd.gable(q=1, H=1), sd.portal(q=1, H=1), sd.building(q=1, H=1):
        assert frame._model().loads


@pytest.mark.parametrize(
    ("targets", "keys", "left"),
    [
        ((), {}, 0),
        (("AB",), {}, 8 + 100),
        (("AB", "B"), {}, 8),
        (("C",), {}, 119),
        ((), {"bar": "BC"}, 111),
        ((), {"qy": "-2 kN/m"}, 103),
        (("AB",), {"at": 1}, 116),
    ],
)
def test_unload(beam, targets, keys, left):
    beam.load("AB", "BC", qy=-2)
    beam.load("AB", at=1, fy=-3)
    beam.load("B", fy=-100)
    twin, solution = copy.copy(beam), sd.solve(beam)
    beam.unload(*targets, **keys)
    assert carried(beam) == left
    assert carried(twin) == carried(solution.frame) == 119


def test_a_slip_in_unload_is_noticed(beam):
    beam.load("AB", qy=-2)
    for targets, keys in (["AX"], {}), ([], {"bar": "B"}), (["AB"], {"qq": 1}), (["AB"], {"qy": None}):
        with pytest.raises(sd.ModelError):
            beam.unload(*targets, **keys)
    with pytest.warns(sd.ModelWarning, match="none was removed"):
        beam.unload("AB", qy=2)
    assert carried(beam) == 8
