"""Building, saving and reading frames."""

import pytest
import sympy
from catalogue import SOLVED, from_tables
from random_frames import random_tables

import slopedeflect as sd

q, L, EI = sympy.symbols("q L EI", positive=True)


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
def test_a_saved_file_reads_back_the_same(path, tmp_path):
    frame = sd.load(path)
    frame.save(tmp_path / "copy.toml")
    assert sd.load(tmp_path / "copy.toml")._model() == frame._model()


@pytest.mark.parametrize("seed", range(10))
def test_every_key_survives_saving(seed, tmp_path):
    frame = from_tables(random_tables(seed, space=seed % 2), tmp_path)
    frame.save(tmp_path / "copy.toml")
    assert sd.load(tmp_path / "copy.toml")._model() == frame._model()


def test_sympy_values_and_odd_names_are_saved(tmp_path):
    frame = sd.Frame({"B'": (0, 0), 2: (L * sympy.sqrt(2) / 3, 0.1)}, title='A "quoted"\ntitle', symbols={L: 3})
    frame.bar("é 1", "B'", 2, EI=sympy.Rational(1, 3) * EI, hinges=[2])
    frame.support("B'", type="fixed")
    frame.load("é 1", qn=(-q, 0), from_=0.25)
    frame.save(tmp_path / "odd.toml")
    assert sd.load(tmp_path / "odd.toml")._model() == frame._model()


def test_the_sketch_in_the_interface():
    frame = sd.Frame(A=(0, 0), B=(0, "h"), C=("L", "h"), D=("L", 0))
    frame.bars("AB", "CD", EI="EI")
    frame.bars("BC", EI="2*EI")
    frame.support("A", "D", type="fixed")
    frame.load("BC", qy="-q")
    frame.load("B", fx="H")
    built = sd.portal(EI_beam="2*EI", q="q", H="H")
    assert sd.solve(frame).subs(L=6, h=4, H=0).moment("BC", "B") == sympy.Rational(-9, 5) * q  # qL²/(6(k + 2))
    assert sd.solve(built).moment("BC", "B") == sd.solve(frame).moment("BC", "B")


def test_beam_builder():
    assert sd.solve(sd.beam(["L"] * 3, q="q")).moment("AB", "B") == q * L**2 / 10
    assert sd.solve(sd.beam([4, 1], "pinned roller free", q=[None, 2])).moment("AB", "B") == 1
    with pytest.raises(sd.ModelError, match="3 supports, where 4 are needed"):
        sd.beam([4, "L", 5], "fixed roller roller")


def test_a_refused_call_changes_nothing():
    frame = sd.beam(4, q=1)
    before = repr(frame)
    for call, words in [
        (lambda: frame.load("AB", qz=1), "for space frames"),
        (lambda: frame.load("AX", qy=1), '"AX" is unknown'),
        (lambda: frame.load("AB", qy="2*"), "ends too soon"),
        (lambda: frame.load("A", qy=1), "belongs to a load on a bar"),
        (lambda: frame.bars("AB", "AC", EI=2), "not the names of two nodes"),
        (lambda: frame.support("A", type="fxed"), 'Did you mean "fixed"'),
        (lambda: frame.subs(EII=1), 'Did you mean "EI"'),
    ]:
        with pytest.raises(sd.ModelError, match=words):
            call()
    assert repr(frame) == before


@pytest.mark.parametrize(
    ("defaults", "own", "EI", "EA"),
    [
        ({}, {"E": 2, "I": 3}, 6, None),
        ({"EI": 5}, {"E": 2, "I": 3, "A": 4}, 6, 8),
        ({"E": 2, "I": 3}, {"EI": 5}, 5, None),
        ({"E": 2}, {"section": {"b": 1, "h": 6}}, 36, None),
        ({"E": 2, "axial": True}, {"section": {"b": 1, "h": 6}}, 36, 12),
        ({"EI": 1, "EA": 9}, {"axial": False}, 1, None),
    ],
)
def test_ways_to_give_a_stiffness(defaults, own, EI, EA):
    frame = sd.Frame(A=(0, 0), B=(1, 0))
    frame.defaults(**defaults)
    frame.bars("AB", **own)
    frame.support("A", type="fixed")
    frame.load("B", fx=1, mz=-1)
    solution = sd.solve(frame)
    assert solution.rotation("B") == sympy.Rational(1, EI)
    assert solution.translation("B", "x") == (sympy.Rational(1, EA) if EA else 0)


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ({"bar": "AB", "fy": 1}, "needs both a value"),
        ({"bar": "AB", "qy": 1, "from": 5, "to": 1}, "off the bar"),
        ({"bar": "AB", "dT": 5}, "needs alpha"),
        ({"node": "B", "dx": 0.1}, "no support holds B in x"),
        ({"node": "B"}, "no value"),
    ],
)
def test_loads_that_make_no_sense(load, words):
    frame = sd.beam(4)
    frame.load(**load)
    with pytest.raises(sd.ModelError, match=words):
        sd.solve(frame)
