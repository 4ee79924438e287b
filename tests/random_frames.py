"""Seeded random frames, as the tables of a model file."""

import math
import random


def _pick(dice, keys, low, high):
    return {key: dice.choice([-1, 1]) * dice.randint(low, high) for key in dice.sample(keys, dice.randint(1, 2))}


def _bar(dice, ends, length, space, rich):
    bar = {"nodes": ends, "EI": dice.randint(1, 9) * 1000}
    if space:
        bar |= {"EIy": dice.randint(1, 9) * 1000, "EIz": bar.pop("EI"), "GJ": dice.randint(1, 9) * 500}
        if dice.random() < 0.3:
            bar["roll"] = dice.choice([90, 30, 20, -45])
    if not rich or dice.random() < 0.4:
        bar["EA"] = dice.randint(1, 9) * 10000
    if dice.random() < 0.15:
        bar["hinges"] = dice.sample(ends, dice.choice([1, 1, 2]))
    if not rich:
        return bar
    if dice.random() < 0.12:
        bar["GAs"] = dice.randint(1, 9) * 1000
    if dice.random() < 0.08:
        bar |= {dice.choice(["EIy", "EIz"]) if space else "EI": "rigid"}
    if not space:
        if "hinges" not in bar and dice.random() < 0.15:
            bar["joints"] = {end: dice.randint(1, 9) * 500 for end in dice.sample(ends, dice.randint(1, 2))}
        if bar["EI"] != "rigid" and dice.random() < 0.12:
            bar["EI_steps"] = [[round(length * 0.3, 1), dice.choice([20000, 500, "rigid"])]]
        if bar["EI"] != "rigid" and dice.random() < 0.12:
            bar["haunch"] = [[0, dice.choice([2, 1.5, 1.1, 0.8])], [round(length * 0.6, 1), dice.choice([1, 1.2])]]
    return bar


def _bar_load(dice, name, length, space, rich):
    axes = "xyz" if space else "xy"
    first, second = sorted(dice.sample([round(length * share, 1) for share in (0, 0.2, 0.5, 0.7, 0.9)], 2))
    choice = dice.random() * (1 if rich else 0.8)
    if choice < 0.35:
        keys = [f"f{axis}" for axis in axes] + (["mx", "my", "mz"] if space else ["mz"]) + ["fn"] * rich
        return {"bar": name, "at": first if rich else second, **_pick(dice, keys, 1, 20)}
    if choice < 0.8:
        load = _pick(dice, [f"q{axis}" for axis in axes] + ["qn"] * rich, 1, 9)
        if dice.random() < 0.5:
            load = {key: [value, dice.randint(-5, 5)][:: dice.choice([1, -1])] for key, value in load.items()}
        load |= dice.choice([{}, {}, {"from": first}, {"to": second}, {"from": first, "to": second}])
        return {"bar": name, **load, **({"per": "projection"} if rich and dice.random() < 0.3 else {})}
    warm = {"alpha": 1e-5, "top": dice.randint(-30, 30), "bottom": dice.randint(-30, 30), "depth": 0.4}
    return {"bar": name, **dice.choice([{"misfit": 0.004}, {"alpha": 1e-5, "dT": 25}, warm])}


def _support(dice, space, rich):
    moves, turns = (["x", "y", "z"], ["rx", "ry", "rz"]) if space else (["x", "y"], ["rz"])
    choices = [{"fix": moves + turns}] * 3 + [{"fix": moves}] * 2 + [{"fix": moves[-1:]}, {"fix": moves[1:] + turns}]
    choices += [{"fix": moves, "springs": {"rz": 2000}}, {"springs": {"y": 700}}, {"fix": ["y"], "springs": {"x": 300}}]
    if rich and not space:
        choices.append({"type": "roller", "angle": dice.choice([30, 45, -20, 90])})
    return dice.choice(choices)


def random_tables(seed, space=False, rich=True):
    """With `rich`, every feature; without, only what ordinary stiffness programs have. It may be a mechanism."""
    dice = random.Random(seed)
    grid = [(x, y, z)[: 2 + space] for x in (0, 3, 6, 10) for y in (0, 4, 8) for z in ((0, 4) if space else (0,))]
    nodes = dict(zip("ABCDEFG", map(list, dice.sample(grid, dice.randint(3, 5 if space else 6)))))
    names = list(nodes)
    pairs = {frozenset((name, dice.choice(names[:i]))) for i, name in enumerate(names) if i}
    pairs |= {frozenset(dice.sample(names, 2)) for _ in range(dice.choice([0, 0, 1, 2, 3]))}
    bars, loads = {}, []
    for pair in sorted(map(sorted, pairs)):
        ends = dice.sample(pair, 2)
        name, length = "".join(ends), math.dist(*(nodes[end] for end in ends))
        bars[name] = _bar(dice, ends, length, space, rich)
        loads += [_bar_load(dice, name, length, space, rich) for _ in range(dice.choice([0, 1, 1, 2]))]
    supports = {node: _support(dice, space, rich) for node in dice.sample(names, dice.randint(2, 3))}
    for node in dice.sample(names, 2):
        loads.append(
            {"node": node, **_pick(dice, ["fx", "fy", "fz", "mx", "mz"] if space else ["fx", "fy", "mz"], 1, 20)}
        )
    node = dice.choice(list(supports))
    if dice.random() < 0.3 and (held := supports[node].get("fix", []) + list(supports[node].get("springs", [])) * rich):
        direction = dice.choice(held)
        loads.append({"node": node, direction if direction[0] == "r" else f"d{direction}": -0.003})
    for node in (node for node in names if any(lies_on(nodes[node], bar, nodes) for bar in bars.values())):
        supports.pop(node, None)  # or it would join that bar, which other solvers do not know
        loads = [load for load in loads if load.get("node") != node]
    return {"nodes": nodes, "supports": supports, "bars": bars, "loads": loads}


def lies_on(point, bar, nodes):
    first, second = (nodes[end] for end in bar["nodes"])
    detour = math.dist(first, point) + math.dist(point, second) - math.dist(first, second)
    return point not in (first, second) and detour < 1e-9


def _formula(dice, size, length, positive=False):
    s = round(length, 1)
    shapes = [f"(1 + x/{s})", f"(1 + x/{2 * s})**3", f"(2 - sin(x/{s}))", f"exp(-x/{s})", f"sqrt(1 + (x/{s})**2)"]
    shapes += [] if positive else [f"x*({s} - x)/9", f"sin(pi*x/{s})", f"cos(4*x/{s})", "x/4", f"(x/{s})**3"]
    return f"{size}*{dice.choice(shapes)}"


def with_textbook_features(tables, seed):
    """The same frame with some releases, lists of values, and formulas in the distance."""
    dice, space = random.Random(seed), len(next(iter(tables["nodes"].values()))) == 3
    for name, bar in tables["bars"].items():
        length = math.dist(*(tables["nodes"][end] for end in bar["nodes"]))
        if dice.random() < 0.25:
            forces = ["N", "Vy", "Vz", "My", "Mz", "T"] if space else ["N", "V", "V"]
            bar["releases"] = {dice.choice(bar["nodes"]): [dice.choice(forces)]}
        keys = [key for key in ("EI", "EIy", "EIz", "EA", "GJ", "GAs") if isinstance(bar.get(key), int)]
        if keys and "haunch" not in bar and dice.random() < 0.25:
            bar |= {"along": "x", (key := dice.choice(keys)): _formula(dice, bar[key], length, positive=True)}
        for load in (load for load in tables["loads"] if load.get("bar") == name):
            keys, choice = [key for key in load if key[0] == "q" or key in ("top", "dT")], dice.random()
            if keys and choice < 0.35:
                load |= {"along": "x", keys[0]: _formula(dice, dice.randint(-9, 9), length)}
            elif keys and choice < 0.8:
                values = [dice.randint(-9, 9) for _ in range(dice.randint(2, 4))]
                load[keys[0]] = dice.choice([values, values, [0, values[0], 0]])
                if "from" in load and "to" in load and dice.random() < 0.5:
                    load["from"], load["to"] = load["to"], load["from"]
    return tables
