"""Seeded random frames that are symmetric or antisymmetric, with names and bar directions that do not show it."""

import math
import random

from random_frames import _bar, _bar_load, _pick, _support, lies_on

ODD = {"fx", "qx", "dx", "my", "mz", "ry", "rz"}  # a mirror across x reverses these


def _image(load, sense, flipped=False, length=0.0):
    """`flipped`: the image's bar runs from the image of the second node."""
    image = {}
    for key, value in load.items():
        if key[0] in "fqmdr" and len(key) == 2 and key != "dT":
            sign = sense * (-1 if key in ODD else 1) * (-1 if key[1] == "n" and not flipped else 1)
            image[key] = [sign * x for x in value][:: -1 if flipped else 1] if isinstance(value, list) else sign * value
        elif key in ("dT", "misfit", "top", "bottom"):
            image[{"top": "bottom", "bottom": "top"}.get(key, key) if not flipped else key] = sense * value
        elif key in ("at", "from", "to") and flipped:
            image[{"from": "to", "to": "from"}.get(key, key)] = length - value
        else:
            image[key] = value
    return image


def mirrored_tables(seed, sense, space=False):
    dice = random.Random(seed)
    grid = [(x, y, z)[: 2 + space] for x in (-7, -3, -3, 0) for y in (0, 4, 8) for z in ((0, 4) if space else (0,))]
    half = list(dict.fromkeys([dice.choice(grid[:5]), *dice.sample(grid[len(grid) // 2 :], dice.randint(2, 4))]))
    points = list(dict.fromkeys([*half, *((-x, *rest) for x, *rest in half)]))
    names = dict(zip(points, dice.sample("ABCDEFGHJKLM", len(points))))
    image = {names[point]: names[(-point[0], *point[1:])] for point in points}
    nodes = {name: [point[0] + 2, *point[1:]] for point, name in sorted(names.items(), key=lambda item: item[1])}
    own = [names[point] for point in half]
    pairs = [(name, dice.choice(own[:i])) for i, name in enumerate(own) if i]
    pairs += [(name, image[name]) for name in dice.sample(own, 2) if image[name] != name]
    pairs += [(own[0], image[own[1]])] if dice.random() < 0.15 else []
    bars, loads, done = {}, [], set()
    for ends in (list(pair) for pair in pairs):
        images = [image[end] for end in ends]
        if frozenset(ends) in done:
            continue
        done |= {frozenset(ends), frozenset(images)}
        name, length = "".join(ends), math.dist(*(nodes[end] for end in ends))
        bar = bars[name] = _bar(dice, ends, length, space, True)
        bar.pop("roll", None)
        is_own = set(ends) == set(images)
        flipped = images != ends if is_own else dice.random() < 0.5 and length.is_integer() and "EI_steps" not in bar
        if is_own and flipped:
            bar = bars[name] = {key: x for key, x in bar.items() if key in ("nodes", "EI", "EIy", "EIz", "GJ", "EA")}
        elif not is_own:
            other = {**bar, "nodes": images[:: -1 if flipped else 1]}
            other |= {"hinges": [image[end] for end in bar["hinges"]]} if "hinges" in bar else {}
            other |= {"joints": {image[end]: k for end, k in bar["joints"].items()}} if "joints" in bar else {}
            other |= (
                {"haunch": [[length - x, r] for x, r in bar["haunch"][::-1]]} if flipped and "haunch" in bar else {}
            )
            bars["".join(other["nodes"])] = other
        for load in (_bar_load(dice, name, length, space, not space) for _ in range(dice.choice([0, 1, 1]))):
            loads += [load, _image(load, sense, flipped, length) | {"bar": "".join(images[:: -1 if flipped else 1])}]
    supports = {}
    for node in dice.sample(own, dice.randint(1, 2)):
        support = supports[node] = _support(dice, space, image[node] != node)
        supports[image[node]] = support | ({"angle": -support["angle"]} if "angle" in support else {})
        if "y" in support.get("fix", ()) and dice.random() < 0.2:
            loads += [{"node": node, "dy": -0.003}, {"node": image[node], "dy": -0.003 * sense}]
    if sense > 0 and not space and dice.random() < 0.2:
        supports = {own[0]: {"type": "pinned"}, image[own[0]]: {"type": "roller"}}
        loads = [load for load in loads if "dy" not in load]
    for node in dice.sample(own, 2):
        load = {"node": node, **_pick(dice, ["fx", "fy", "fz", "mx", "mz"] if space else ["fx", "fy", "mz"], 1, 20)}
        loads += [load, _image(load, sense) | {"node": image[node]}]
    if any(lies_on(point, bar, nodes) for point in nodes.values() for bar in bars.values()):
        return mirrored_tables(seed + 100_000, sense, space)
    return {"nodes": nodes, "supports": supports, "bars": bars, "loads": loads}
