"""Which variants are chosen, and that their keys are right by the independent solver."""

import hashlib
import tomllib

import pytest
import reference

import slopedeflect as sd
from slopedeflect.cli import exercises as command
from slopedeflect.exercises.dice import Dice
from slopedeflect.exercises.families import FAMILIES, family
from slopedeflect.exercises.problem import Problem
from slopedeflect.exercises.template import read_template
from slopedeflect.exercises.variants import Search, candidate

BEAM = """
[nodes]
A = [0, 0]
B = ["a", 0]
C = ["a + b", 0]
[supports]
A = "fixed"
B = "roller"
C = "fixed"
[bars]
AB = { nodes = ["A", "B"], EI = "EI" }
BC = { nodes = ["B", "C"], EI = "EI" }
[[loads]]
bar = "AB"
qy = "-q"
[[loads]]
bar = "BC"
qy = "-q"
[exercise]
ask = ["M_AB", "phi(B)"]
[exercise.vary]
a = { from = 4, to = 6, step = 1 }
b = [4, 5, 6, 6.0]
q = [12, 18]
"""


def chosen(text, count, seed="1", round_answers=False):
    return [each.frame for each in Search([read_template(sd.loads(text))], seed, round_answers).choose(count)]


def data(frame):
    return tuple(tomllib.loads(repr(frame))["symbols"][name] for name in "abq")


def for_reference(frame):
    """The tables in plain numbers, and spelt out."""
    samples = frame._model().samples
    tables = tomllib.loads(repr(frame.subs(samples)))
    held = {"fixed": reference.DIRECTIONS, "pinned": "xyz", "roller": "y"}
    tables["supports"] = {node: {"fix": list(held[kind])} for node, kind in tables["supports"].items()}
    return tables


def looked_up(result, name):
    head, _, rest = name.rstrip(")").partition("(")
    *places, axis = rest.split(",") if rest[-1] in "xyz" else [*rest.split(","), ""]
    turn = 1 if axis else -1  # clockwise in the plane
    if head == "M":
        return turn * result["end_forces"][places[0]][places[1]][f"m{axis or 'z'}"]
    if head == "phi":
        return turn * result["displacements"][places[0]][f"r{axis or 'z'}"]
    return (
        result["displacements"][places[0]][head[1]] if head[0] == "u" else result["reactions"][places[0]][f"f{head[1]}"]
    )


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("name", FAMILIES)
def test_a_family_is_varied_fair_and_right(name, level):
    assert name in command.FAMILIES
    variants = Search(family(name, level, ""), "1", False).choose(12)
    tables = [tomllib.loads(repr(each.frame)) for each in variants]
    assert len({str(each["supports"]) for each in tables}) > 1
    assert len({str(each["loads"]) for each in tables}) > 1
    assert len({len(sd.solve(each.frame, False).unknowns) for each in variants}) == 1
    problem, expected = Problem(variants[-1].frame), reference.solve(for_reference(variants[-1].frame))
    for quantity in problem.asked:
        assert problem.key(quantity).number == pytest.approx(looked_up(expected, quantity.name), rel=1e-7)


def test_every_usable_variant_is_found_and_counted():
    # Equal spans leave B unturned, so 6 of the 9 pairs of spans serve, each with 2 loads.
    usable = {(a, b, q) for a in (4, 5, 6) for b in (4, 5, 6) for q in (12, 18) if a != b}
    assert set(map(data, chosen(BEAM, 12))) == usable
    with pytest.raises(sd.ModelError, match=r"(?s)only 12 variants, not 13.*6 left out: phi\(B\) is zero"):
        chosen(BEAM, 13)


def test_requirements():
    text = BEAM.replace("[exercise]", '[exercise]\nrequire = ["b < a ≤ 5"]')
    assert set(map(data, chosen(text, 2))) == {(5, 4, 12), (5, 4, 18)}


def test_a_key_keeps_a_symbol_without_a_value_as_a_factor():
    (frame,) = chosen(BEAM, 1)
    a, b, q = data(frame)
    problem = Problem(frame)
    key = problem.key(problem.asked[1])
    assert str(key.factor) == "1/EI"
    assert key.number == pytest.approx(q * (b**2 - a**2) / 12 / (4 / a + 4 / b))


def test_round_answers():
    # EI φ = q a b (b − a)/48 and M_AB = −qa²/12 + 2 EI φ/a
    def answers(a, b, q):
        return q * a * b * (b - a) / 48, -q * a**2 / 12 + q * b * (b - a) / 24

    every = list(map(data, chosen(BEAM, 12)))
    expected = {each for each in every if answers(*each)[1] == round(answers(*each)[1], 1)}
    assert 0 < len(expected) < 12
    assert set(map(data, chosen(BEAM, len(expected), round_answers=True))) == expected


def test_the_seed_alone_decides():
    first, again, other = (list(map(data, chosen(BEAM, count, seed))) for count, seed in ((8, "1"), (4, "1"), (8, "2")))
    assert first[:4] == again
    assert first != other
    assert Dice("7").below(10**9) == int(hashlib.sha256(b"7#1").hexdigest(), 16) % 10**9
    assert sorted(Dice(1).shuffled(50)) == list(range(50))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("q = [12, 18]", "q = [12]\nQ = [1]", "does not use"),
        ("step = 1", "step = 0", "positive step"),
        ("step = 1", "step = 1e-9", "10000 values"),
        ("q = [12, 18]", "q = [-12]", "positive"),
        ("q = [12, 18]", "q = []", "values"),
        ('"M_AB"', '"M(AB,C)"', "not a quantity"),
        ('"M_AB"', '"uy(B)"', "only 0 variants"),
        ("ask =", "asks =", '"ask"'),
        ("[exercise]", '[exercise]\nrequire = ["a > h"]', "no value"),
        ("[exercise]", '[exercise]\nrequire = ["a"]', "compares nothing"),
        ('"C"], EI = "EI"', '"C"], EI = "EJ"', "Give"),
    ],
)
def test_refusals(old, new, cause):
    with pytest.raises(sd.ModelError, match=cause):
        chosen(BEAM.replace(old, new), 1)


def test_the_same_problem_is_known_again_and_another_load_makes_another():
    first, again, other = (candidate(Problem(sd.beam([4, 6], EI=1, q=q))).traits.data for q in (10, 10, 12))
    assert first == again != other
