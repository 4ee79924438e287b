"""Seeded random frames against two other solvers, and against what must hold for any frame."""

import copy
import itertools
import math
import random

import numpy as np
import pytest
import reference
from catalogue import assert_agrees, flat, from_tables
from pynite_model import solve_with_pynite
from random_frames import lies_on, random_tables, with_textbook_features

import slopedeflect as sd

both_kinds = pytest.mark.parametrize("space", [False, True], ids=["plane", "space"])


def stable(folder, seed, **kind):
    """The first frame from this seed on that we do not refuse. Refusals are tested against the reference solver."""
    for attempt in itertools.count(1000 * seed):
        tables = random_tables(attempt, **kind)
        try:
            return tables, sd.solve(from_tables(tables, folder), False).to_dict()
        except sd.ModelError:
            continue
    raise AssertionError


def results(tables, folder):
    return sd.solve(from_tables(tables, folder), False).to_dict()


def without_idle_rotations(expected, found):
    moved = expected["displacements"]
    return expected | {"displacements": {n: {k: moved[n][k] for k in found["displacements"][n]} for n in moved}}


@both_kinds
@pytest.mark.parametrize("seed", range(50))
def test_against_the_reference_solver(seed, space, tmp_path):
    tables = random_tables(seed, space)
    sections = [f"{bar}:1.37" for bar in list(tables["bars"])[:2]]
    try:
        found = sd.solve(from_tables(tables, tmp_path), False).to_dict(sections)
    except sd.ModelError as refusal:
        if "mechanism" in str(refusal):  # load it in every way, so that it must show
            dice = random.Random(seed)
            keys = ["fx", "fy", "fz", "mx", "my", "mz"] if space else ["fx", "fy"]
            tables["loads"] += [{"node": node, **{key: dice.random() for key in keys}} for node in tables["nodes"]]
        if "infinite" in str(refusal):
            assert max(abs(value) for _, value in flat(reference.solve(tables)["end_forces"])) > 1e12
        else:
            with pytest.raises(reference.Mechanism):
                reference.solve(tables)
        return
    expected = without_idle_rotations(reference.solve(tables, sections), found)
    assert_agrees(found, expected, 1e-9)
    for options in ({"exact": False, "shortcuts": False}, {"exact": None}):
        assert_agrees(sd.solve(from_tables(tables, tmp_path), **options).to_dict(sections), expected, 1e-9)


def stable_with_features(folder, seed, space):
    for attempt in itertools.count(1000 * seed):
        tables = with_textbook_features(random_tables(attempt, space), attempt)
        try:
            return tables, sd.solve(from_tables(tables, folder), False)
        except sd.ModelError:
            continue
    raise AssertionError


@both_kinds
@pytest.mark.parametrize("seed", range(8))
def test_releases_and_formulas_against_the_reference_solver(seed, space, tmp_path):
    tables, solution = stable_with_features(tmp_path, seed, space)
    sections = [f"{bar}:1.37" for bar in list(tables["bars"])[:2]]
    expected = without_idle_rotations(reference.solve(tables, sections), solution.to_dict())
    for method in ("slope-deflection", "matrix", "force")[: 3 - space]:
        assert_agrees(sd.solve(solution.frame, False, method=method).to_dict(sections), expected, 1e-9)


@both_kinds
@pytest.mark.parametrize("seed", range(25))
def test_a_node_on_each_bar_changes_nothing(seed, space, tmp_path):
    """Two opposite loads make the node join its bar, whose loads and stiffnesses are then shared out."""
    tables, solution = stable_with_features(tmp_path, seed, space)
    sections = [f"{bar}:{at}" for bar in tables["bars"] for at in (0.77, 2.63)]
    for name, bar in tables["bars"].items():
        first, second = (tables["nodes"][end] for end in bar["nodes"])
        point = [round(a + (b - a) * (0.23 + seed / 100), 4) for a, b in zip(first, second)]
        others = (each for each in tables["bars"].values() if each is not bar)
        if "T" not in str(bar.get("releases")) and not any(lies_on(point, each, tables["nodes"]) for each in others):
            tables["nodes"][f"on{name}"] = point
            tables["loads"] += [{"node": f"on{name}", "fx": sign} for sign in (1, -1)]
    split = sd.solve(from_tables(tables, tmp_path), False)
    expected = solution.to_dict(sections)
    assert len(split._analysis.model.split) == sum(node.startswith("on") for node in tables["nodes"])
    keys = ("displacements", "reactions", "end_forces", "sections")
    assert_agrees(split.to_dict(sections), {key: expected[key] for key in keys}, 1e-9)


@pytest.mark.parametrize("seed", range(15))
def test_loads_on_bars_named_from_their_other_ends(seed, tmp_path):
    """They are the loads of the frame whose bars do run the other way."""
    tables, _ = stable_with_features(tmp_path, seed, False)
    tables["bars"] = {name: {"nodes": bar["nodes"], "EI": 1000, "EA": 9000} for name, bar in tables["bars"].items()}
    tables["loads"] = [load for load in tables["loads"] if not load.keys() & {"qn", "fn", "top"}]
    named = tables | {
        "loads": [load | {"bar": load["bar"][::-1]} if "bar" in load else load for load in tables["loads"]]
    }
    turned = tables | {"bars": {name: bar | {"nodes": bar["nodes"][::-1]} for name, bar in tables["bars"].items()}}
    expected = results(turned, tmp_path)
    assert_agrees(results(named, tmp_path), {key: expected[key] for key in ("displacements", "end_forces")}, 1e-9)


@both_kinds
@pytest.mark.parametrize("seed", range(20))
def test_against_pynite(seed, space, tmp_path):
    for attempt in itertools.count(100 * seed):
        tables, found = stable(tmp_path, attempt, space=space, rich=False)
        if (expected := solve_with_pynite(tables)) is not None:
            break
    assert_agrees(found, without_idle_rotations(expected, found), 1e-7)


@both_kinds
@pytest.mark.parametrize("seed", range(12))
def test_reciprocity(seed, space, tmp_path):
    """Maxwell and Betti: each of two sets of loads does the same work through the movements of the other."""
    tables, found = stable(tmp_path, seed, space=space)
    dice, force = random.Random(seed), {"x": "fx", "y": "fy", "z": "fz", "rx": "mx", "ry": "my", "rz": "mz"}
    hinged = {node for bar in tables["bars"].values() for node in bar.get("hinges", [])}
    places = [(node, key) for (node, key), _ in flat(found["displacements"]) if key[0] != "r" or node not in hinged]
    sets = [{place: dice.randint(-9, 9) for place in places} for _ in range(2)]
    moved = [
        dict(
            flat(
                results(tables | {"loads": [{"node": n, force[k]: v} for (n, k), v in each.items()]}, tmp_path)[
                    "displacements"
                ]
            )
        )
        for each in sets
    ]
    works = [sum(sets[i][place] * moved[1 - i][place] for place in places) for i in (0, 1)]
    assert works[0] == pytest.approx(works[1], rel=1e-8, abs=1e-12)


def length_of(tables, name):
    return math.dist(*(tables["nodes"][node] for node in tables["bars"][name]["nodes"]))


def negative(value):
    return [-part for part in value] if isinstance(value, list) else -value


@pytest.mark.parametrize("seed", range(20))
def test_reversing_every_bar_changes_nothing(seed, tmp_path):
    tables, found = stable(tmp_path, seed)
    other = copy.deepcopy(tables)
    for name, bar in other["bars"].items():
        length = length_of(tables, name)
        bar["nodes"].reverse()
        if "haunch" in bar:
            bar["haunch"] = [[length - at, ratio] for at, ratio in reversed(bar["haunch"])]
        if "EI_steps" in bar:
            ((at, step),) = bar["EI_steps"]
            bar["EI_steps"] = [[length - at, bar["EI"]], [length, step]]
        for load in (load for load in other["loads"] if load.get("bar") == name):
            old = dict(load)
            load.update({key: value[::-1] for key, value in old.items() if isinstance(value, list)})
            load.update({key: negative(load[key]) for key in ("qn", "fn") if key in old})
            for key, opposite in (("at", "at"), ("from", "to"), ("to", "from")):
                load.pop(key, None)
                load.update({key: length - old[opposite]} if opposite in old else {})
            load.update({"top": old["bottom"], "bottom": old["top"]} if "top" in old else {})
    keys = ("displacements", "reactions", "end_forces", "end_rotations")
    assert_agrees(results(other, tmp_path), {key: found[key] for key in keys}, 1e-9)


@both_kinds
@pytest.mark.parametrize("seed", range(12))
def test_splitting_a_bar_changes_nothing(seed, space, tmp_path):
    tables, _ = stable(tmp_path, seed, space=space)
    name, bar = next(iter(tables["bars"].items()))
    for key in ("haunch", "EI_steps"):
        bar.pop(key, None)
    tables["loads"] = [load for load in tables["loads"] if load.get("bar") != name] + [{"bar": name, "qx": 2, "qy": -3}]
    found = results(tables, tmp_path)
    other, ends = copy.deepcopy(tables), bar["nodes"]
    other["nodes"]["M"] = [a + (b - a) / 3 for a, b in zip(*(tables["nodes"][end] for end in ends))]
    for half, nodes in ((name, [ends[0], "M"]), ("rest", ["M", ends[1]])):
        other["bars"][half] = bar | {"nodes": nodes, "hinges": [end for end in bar.get("hinges", []) if end in nodes]}
        if "joints" in bar:
            other["bars"][half]["joints"] = {end: k for end, k in bar["joints"].items() if end in nodes}
    other["loads"].append({"bar": "rest", "qx": 2, "qy": -3})
    if space and len(bar.get("hinges", [])) == 2:  # else the new node could spin with the bar
        other["bars"][name]["hinges"] = tables["bars"][name]["hinges"] = []
        tables["bars"][name]["hinges"] = [ends[1]]
        found = results(tables, tmp_path)
    assert_agrees(results(other, tmp_path), {key: found[key] for key in ("displacements", "reactions")}, 1e-9)


def turnable(folder, seed):
    """A frame whose supports and loads have no direction of their own."""
    for attempt in itertools.count(100 * seed):
        tables, _ = stable(folder, attempt)
        tables["supports"] = {
            node: {"fix": ["x", "y"] + ["rz"] * ("rz" in support.get("fix", []))}
            for node, support in tables["supports"].items()
        }
        tables["loads"] = [
            load for load in tables["loads"] if "per" not in load and not {"dx", "dy", "rz"} & load.keys()
        ]
        try:
            return tables, results(tables, folder)
        except sd.ModelError:
            continue
    raise AssertionError


def turned(values, turn, keys):
    """The vector under `keys`, or each of a pair of them, turned."""
    if not any(key in values for key in keys):
        return {}
    parts = [np.broadcast_to(values.get(key, 0.0), 2) for key in keys]
    new = turn[: len(keys), : len(keys)] @ np.array(parts, dtype=float)
    return {key: [float(a), float(b)] if a != b else float(a) for key, (a, b) in zip(keys, new)}


@pytest.mark.parametrize("seed", range(15))
def test_turning_the_frame_turns_the_answer(seed, tmp_path):
    tables, found = turnable(tmp_path, seed)
    angle = random.Random(seed).uniform(0, 2 * math.pi)
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    other = tables | {
        "nodes": {node: (turn @ point).tolist() for node, point in tables["nodes"].items()},
        "loads": [
            load | turned(load, turn, ["fx", "fy"]) | turned(load, turn, ["qx", "qy"]) for load in tables["loads"]
        ],
    }
    expected = {
        "displacements": {node: v | turned(v, turn, ["x", "y"]) for node, v in found["displacements"].items()},
        "reactions": {node: v | turned(v, turn, ["fx", "fy"]) for node, v in found["reactions"].items()},
    }
    assert_agrees(results(other, tmp_path), expected, 1e-9)


@pytest.mark.parametrize("seed", range(15))
def test_a_plane_frame_in_any_plane_of_space_gives_its_plane_answer(seed, tmp_path):
    tables, _ = turnable(tmp_path, seed)
    for bar in tables["bars"].values():
        for key in ("haunch", "EI_steps", "joints"):
            bar.pop(key, None)
    tables["loads"] = [load for load in tables["loads"] if not {"qn", "fn", "top"} & load.keys()]
    tables["supports"] = dict.fromkeys(tables["supports"], "fixed")
    for bar in tables["bars"].values():  # fewer hinges and no rigid bars: nothing can then move out of the plane
        bar |= {"EI": 4000 if bar["EI"] == "rigid" else bar["EI"], "EA": bar.get("EA", 50000), "hinges": []}
    found = results(tables, tmp_path)
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    turn = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]]) if seed == 0 else turn * np.linalg.det(turn)

    def all_turned(values, *groups):
        return {key: value for keys in groups for key, value in turned(values, turn, keys).items()}

    forces = (["fx", "fy", "fz"], ["mx", "my", "mz"])
    other = tables | {
        "nodes": {node: (turn @ [*point, 0]).tolist() for node, point in tables["nodes"].items()},
        "bars": {name: bar | {"GJ": 700} for name, bar in tables["bars"].items()},
        "loads": [load | all_turned(load, *forces, ["qx", "qy", "qz"]) for load in tables["loads"]],
    }
    expected = {
        "displacements": {
            n: all_turned(v, ["x", "y", "z"], ["rx", "ry", "rz"]) for n, v in found["displacements"].items()
        },
        "reactions": {node: all_turned(v, *forces) for node, v in found["reactions"].items()},
    }
    assert_agrees(results(other, tmp_path), expected, 1e-9)
