"""The quick ways give what the plain ones give."""

import random
from pathlib import Path

import numpy as np
import pytest
import sympy
from benchmarks.oddities import ODDITIES, with_change
from catalogue import assert_agrees, case, flat, from_tables
from random_frames import random_tables, with_textbook_features
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

import slopedeflect as sd
from slopedeflect.algebra.sparse import Entries, Factors
from slopedeflect.analysis import arithmetic
from slopedeflect.analysis.firmness import _bodies
from slopedeflect.results.export import bulk_to_dict

KEYS = ("displacements", "reactions", "end_forces", "end_rotations")


def test_the_building_in_closed_form_is_sympys_own_solution():
    solution = sd.solve(sd.building(["L"], ["h", "h"], EI_beam="EI_b", EI_column="EI_c", q="q", H="H"), True)
    equations = [equation for name, equation in solution.equations.items() if name[0] in "js"]
    (expected,) = sympy.solve(equations, list(solution.unknowns), dict=True)
    assert all(sympy.cancel(value - expected[unknown]) == 0 for unknown, value in solution.unknowns.items())
    names = {symbol.name: symbol for symbol in expected[next(iter(expected))].free_symbols}
    printed = sympy.sympify(solution.to_dict()["displacements"]["A2"]["x"], names)
    assert sympy.cancel(printed - list(expected.values())[list(map(str, expected)).index("Delta_2")]) == 0
    for term in sympy.Add.make_args(printed):
        assert sympy.gcd(*sympy.fraction(term)) == 1


def copies(tables, count, dice):
    """Several of the frame side by side, each with numbers of its own, so that batches hold unlike values."""
    result = {"nodes": {}, "bars": {}, "supports": {}, "loads": []}

    def varied(key, value, i):
        if key in ("node", "bar", "nodes", "hinges"):
            return [f"{name}{i}" for name in value] if isinstance(value, list) else f"{value}{i}"
        if key == "joints":
            return {f"{node}{i}": k * (i + 1) for node, k in value.items()}
        if key == "releases":
            return {f"{node}{i}": kinds for node, kinds in value.items()}
        if key in ("roll", "per", "haunch", "EI_steps") or isinstance(value, (str, bool)):
            return value
        factor = 1 + i / 10 if key in ("at", "from", "to") else dice.uniform(0.5, 2)
        return [part * factor for part in value] if isinstance(value, list) else value * factor

    for i in range(count):
        result["nodes"] |= {
            f"{n}{i}": [x * (1 + i / 10) + 30 * i for x in point] for n, point in tables["nodes"].items()
        }
        result["supports"] |= {f"{node}{i}": support for node, support in tables["supports"].items()}
        for name, bar in tables["bars"].items():
            result["bars"][f"{name}{i}"] = {key: varied(key, value, i) for key, value in bar.items()}
        result["loads"] += [{key: varied(key, value, i) for key, value in load.items()} for load in tables["loads"]]
    return result


def both_ways(frame, monkeypatch):
    """The solution, once it is seen to be the same with all bars at once. None if it went bar by bar after all."""
    monkeypatch.setattr(arithmetic, "MOST_ONE_BY_ONE", 10**6)
    try:
        expected = sd.solve(frame, False).to_dict()
    except sd.ModelError:
        expected = None
    monkeypatch.setattr(arithmetic, "MOST_ONE_BY_ONE", 0)
    if expected is None:
        with pytest.raises(sd.ModelError):
            sd.solve(frame, False)
        return None
    solution = sd.solve(frame, False)
    if not solution._bulk:
        return None
    for found in (bulk_to_dict(solution._bulk), solution.to_dict()):
        assert_agrees(found, {key: expected[key] for key in KEYS if key in expected}, 1e-9)
        assert dict(flat(found["displacements"])).keys() == dict(flat(expected["displacements"])).keys()
    assert np.allclose(solution.to_dict()["system"]["rhs"], expected["system"]["rhs"])
    assert [*map(str, solution._bulk.notes), *solution._bulk.model.doubts] == expected["notes"]
    return solution


@pytest.mark.parametrize("space", [False, True], ids=["plane", "space"])
def test_all_bars_at_once_agree_with_one_by_one(space, tmp_path, monkeypatch):
    in_bulk = 0
    for seed in range(70):
        tables = random_tables(seed, space)
        tables = with_textbook_features(tables, seed) if seed % 2 else tables
        in_bulk += bool(both_ways(from_tables(copies(tables, 3, random.Random(seed)), tmp_path), monkeypatch))
    assert in_bulk >= 15


@pytest.mark.filterwarnings("ignore:.*lies on the bar")
@pytest.mark.parametrize("space", [False, True], ids=["plane", "space"])
def test_many_rigid_bars_and_hinges_agree_too(space, tmp_path, monkeypatch):
    open_moments = idle_hinges = 0
    for seed in range(90):
        tables, dice = random_tables(seed, space), random.Random(seed)
        for bar in (bar for bar in tables["bars"].values() if not bar.keys() & {"haunch", "EI_steps"}):
            if seed % 2:
                bar |= {key: "rigid" for key in ("EI", "EIy", "EIz", "GJ", "EA") if key in bar and dice.random() < 0.7}
            elif dice.random() < 0.4 and "joints" not in bar:
                bar["hinges"] = dice.sample(bar["nodes"], dice.randint(1, 2))
        if solution := both_ways(from_tables(tables, tmp_path), monkeypatch):
            open_moments += any("rigid bars" in note for note in solution.notes)
            idle_hinges += bool(solution._bulk.undefined)
    assert min(open_moments, idle_hinges) >= 2


def test_a_shear_building_takes_the_quick_way(monkeypatch):
    frame = sd.building([6, 4, 5], [3.5] * 4, EI_beam="rigid", EI_column=1e4, q=10, H=5)
    solution = both_ways(frame, monkeypatch)
    assert solution.to_dict()["displacements"]["A1"]["x"] == pytest.approx(4 * 5 / (4 * 12e4 / 3.5**3))


@pytest.mark.parametrize("width", [3, 150], ids=["banded", "reordered"])
def test_the_factors_solve_and_tell_their_weakest_pivot(width):
    """Pairs of unknowns, each with the matrix [[a, b], [b, c]]. Either order leaves the share 1 − b²/ac."""
    half = {i: {i: (i + 1) / 2} for i in range(2 * width)}
    for i in range(width):
        half[i + width][i] = (0.9 if i == 1 else 0.1) * ((i + 1) * (i + width + 1)) ** 0.5
    entries = Entries.of(half, (2 * width,) * 2)
    factors, wanted = Factors(entries), np.arange(2.0 * width)
    assert factors.solve(entries @ wanted + entries.T @ wanted) == pytest.approx(wanted, abs=1e-9)
    assert factors.smallest_pivot == pytest.approx(1 - 0.9**2)


def test_bodies_are_the_connected_components():
    for seed in range(20):
        ends = np.random.default_rng(seed).integers(0, 60, (2, 45))
        _, expected = connected_components(coo_matrix((np.ones(45), ends), (60, 60)), directed=False)
        assert list(_bodies(60, *ends)) == [list(expected).index(each) for each in expected]


@pytest.mark.parametrize("axial", [True, False])
@pytest.mark.parametrize("oddity", ODDITIES)
def test_one_odd_bar_leaves_the_frame_on_the_quick_way(oddity, axial, monkeypatch):
    frame = sd.building([6] * 3, [3.5] * 4, EI_beam=2e4, EI_column=1e4, q=10, H=5)
    frame.defaults(EA=1e6)
    frame = with_change(frame, ODDITIES[oddity])
    for name in ("A1B2", "B1A2"):  # where nothing stretches, one of the two is redundant
        frame.bar(name, name[:2], name[2:], truss=True, EI=500)
    frame.load("A1B2", misfit=0.002 * axial, fy=-3, at=2)
    expected = sd.solve(frame, False, axial=axial).to_dict()
    monkeypatch.setattr(arithmetic, "MOST_ONE_BY_ONE", 0)
    solution = sd.solve(frame, False, axial=axial)
    assert_agrees(bulk_to_dict(solution._bulk), {key: expected[key] for key in KEYS}, 1e-9)
    assert list(solution.notes) == expected["notes"]


@pytest.mark.parametrize("axial", [True, False])
def test_a_tall_building_balances_its_loads(axial):
    frame = sd.building([6] * 8, [3.5] * 60, EI_beam=2e4, EI_column=1e4, q=10, H=5)
    frame.defaults(EA=1e6)
    solution = sd.solve(frame, axial=axial)
    reactions = solution.to_dict()["reactions"].values()
    assert solution._bulk
    assert sum(each["fx"] for each in reactions) == pytest.approx(-5 * 60, rel=1e-10)
    assert sum(each["fy"] for each in reactions) == pytest.approx(10 * 48 * 60, rel=1e-10)
    assert float(solution.reaction("A0", "fy")) == pytest.approx(solution.to_dict()["reactions"]["A0"]["fy"])


def test_evaluating_again_for_numbers_and_arrays():
    solution = sd.solve(case("symbolic-portal"))
    k = 2 * 4 / 6
    assert solution.evaluate(H=0)["end_forces"]["BC"]["B"]["mz"] == pytest.approx(12 * 36 / (6 * (k + 2)))
    spans = np.array([3.0, 6.0, 9.0])
    found = solution.evaluate(L=spans, q=0)
    assert found["end_forces"]["AB"]["B"]["mz"] == pytest.approx(10 * 4 * 3 * (8 / spans) / (2 * (6 * 8 / spans + 1)))
    assert found["displacements"]["A"]["x"].shape == (3,)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"a": 5}, "assumes that b - a"),
        ({"a": [1, 5]}, "assumes"),
        ({"EI": -1}, "must be positive"),
        ({"L": 0}, "no finite"),
        ({"x": 1}, "no symbol"),
        ({"L": "6 m"}, "use subs"),
    ],
)
def test_evaluating_outside_what_the_closed_form_assumes(values, words):
    with pytest.raises(sd.ModelError, match=words):
        sd.solve(case("symbolic-positions")).evaluate(values)


def test_all_results_over_two_roots_share_one_denominator():
    """Then one letter names it, and the page can break the results into lines."""
    solution = sd.solve(sd.load(Path(__file__).parent / "benchmarks" / "roots" / "unequal-legs.toml"))
    values = {symbol: i + 2 for i, symbol in enumerate(sorted(solution.moment("AB", "A").free_symbols, key=str))}
    numbers, sums = sd.solve(solution.frame.subs(values | {"EI": 1}), False), set()
    for bar, node in ("AB", "A"), ("AB", "B"), ("BC", "C"), ("CD", "D"):
        moment = solution.moment(bar, node)
        assert float(moment.subs(values)) == pytest.approx(float(numbers.moment(bar, node)))
        sums |= {x.base for x in moment.atoms(sympy.Pow) if x.exp.is_negative and len(x.base.args) > 4}
    assert len(sums) == 1
