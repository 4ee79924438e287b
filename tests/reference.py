"""An independent solver for the tests: direct stiffness in 200 digits, sharing no code or formula with the package.

Each bar is a cantilever whose flexibility comes from numerical integration. What does not deform is merely very stiff,
and a hinge or another release is a very soft spring. It reads the tables of a model file with plain numbers in them,
or with formulas in x that Python can evaluate.
"""

from functools import cache
from itertools import pairwise

import mpmath
import numpy as np
from mpmath.calculus.quadrature import GaussLegendre

mp = mpmath.mp.clone()
mp.dps = 200
INEXTENSIBLE, RIGID, HELD, LOOSE = (mp.mpf(10) ** power for power in (24, 40, 55, -22))
DIRECTIONS = ("x", "y", "z", "rx", "ry", "rz")
RELEASES = {"N": 0, "V": 1, "Vy": 1, "Vz": 2, "T": 3, "My": 4, "Mz": 5, "M": 5}
FORCES = ("fx", "fy", "fz", "mx", "my", "mz")


class Mechanism(Exception):
    pass


def real(value):
    return RIGID if value == "rigid" else mp.mpf(repr(value))


def at_x(value, x):
    """A number, or a formula in the distance x."""
    if not isinstance(value, str) or value == "rigid":
        return real(value)
    return mp.mpf(eval(value, {"x": x, **{name: getattr(mp, name) for name in ("sin", "cos", "exp", "sqrt", "pi")}}))


def vector(values):
    return np.array([mp.mpf(0) + value for value in values], dtype=object)


def cross(a, b):
    return vector([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


@cache
def gauss(degree):
    return [(mp.mpf(x), mp.mpf(w)) for x, w in GaussLegendre(mp).calc_nodes(degree, mp.prec)]


def inverse(matrix):
    return np.array((mp.matrix(matrix.tolist()) ** -1).tolist(), dtype=object)


class Bar:
    def __init__(self, entry, points, loads, space):
        self.entry, self.loads, self.space = entry, loads, space
        chord = points[entry["nodes"][1]] - points[entry["nodes"][0]]
        self.length = mp.sqrt(chord @ chord)
        x = chord / self.length
        y = cross([0, 0, 1], x) if x[0] or x[1] else vector([0, 1, 0])
        y = y / mp.sqrt(y @ y)
        roll = mp.radians(real(entry.get("roll", 0)))
        y = y * mp.cos(roll) + cross(x, y) * mp.sin(roll)
        self.axes = np.array([x, y, cross(x, y)])
        self.turn = np.zeros((6, 6), dtype=object)
        self.turn[:3, :3] = self.turn[3:, 3:] = self.axes
        flexibility, self.free = self.integrate(self.length, joints=True)
        self.stiffness = inverse(flexibility)

    def lever(self, arm):
        """Section forces from forces that act `arm` further along."""
        matrix = np.identity(6, dtype=object)
        matrix[4, 2], matrix[5, 1] = -arm, arm
        return matrix

    def extent(self, load):
        return real(load.get("from", 0)), real(load["to"]) if "to" in load else self.length

    def knots(self, load):
        start, end = self.extent(load)
        counts = {1, *(len(value) - 1 for value in load.values() if isinstance(value, list))}
        return sorted({start + (end - start) * i / count for count in counts for i in range(count + 1)})

    def intensity(self, load, key, x):
        value, (start, end) = load.get(key, 0), self.extent(load)
        if not isinstance(value, list):
            return at_x(value, x)
        place = (x - start) / (end - start) * (len(value) - 1)
        return sum(real(each) * max(0, 1 - abs(place - i)) for i, each in enumerate(value))

    def local(self, load, prefix, x=0):
        def get(key):
            return self.intensity(load, key, x)

        parts = vector([get(prefix + axis) for axis in "xyz"])
        if load.get("per") == "projection":
            parts = parts * vector([mp.sqrt(1 - cosine**2) for cosine in self.axes[0]])
        return self.axes @ parts + vector([0, get(prefix + "n"), 0])

    def beyond(self, x, inclusive=False):
        """Section forces at x from the loads further along."""
        total = vector([0] * 6)
        for load in self.loads:
            if "at" in load and (real(load["at"]) > x or inclusive):
                total += self.lever(real(load["at"]) - x) @ np.concatenate(
                    [self.local(load, "f"), self.local(load, "m")]
                )
            for start, end in pairwise(self.knots(load) if any(key[0] == "q" for key in load) else ()):
                low = max(start, x)
                for t, weight in gauss(3 if "along" in load else 1) if end > x else ():
                    at = (low + end + (end - low) * t) / 2
                    q = self.local(load, "q", at) * (weight * (end - low) / 2)
                    total += vector([*q, 0, -q[2] * (at - x), q[1] * (at - x)])
        return total

    def section(self, x):
        entry, ratio = self.entry, mp.mpf(1)
        for (a, near), (b, far) in pairwise([real(v) for v in point] for point in entry.get("haunch", [])):
            if a < x < b:
                ratio = near + (far - near) * (x - a) / (b - a)
        EI = next((value for at, value in entry.get("EI_steps", []) if x < at), entry.get("EIz", entry.get("EI")))
        shear = 1 / (at_x(entry["GAs"], x) * ratio) if "GAs" in entry else 0
        EA = at_x(entry["EA"], x) if "EA" in entry else INEXTENSIBLE
        about_y = at_x(entry.get("EIy", entry.get("EI")), x)
        GJ = at_x(entry.get("GJ", 1), x) or LOOSE
        compliance = vector([1 / (EA * ratio), shear, shear, 1 / GJ, 1 / about_y, 1 / (at_x(EI, x) * ratio**3)])
        strain = vector([0] * 6)
        for load in self.loads:
            strain[0] += real(load.get("misfit", 0)) / self.length
            if "alpha" in load and min(self.extent(load)) < x < max(self.extent(load)):
                faces = ("dT", "dT") if "dT" in load else ("top", "bottom")
                top, bottom = (self.intensity(load, face, x) * real(load["alpha"]) for face in faces)
                strain[0] += (top + bottom) / 2
                sag = (bottom - top) / (real(load.get("depth", 1)) * ratio)
                strain[4 if self.space else 5] += -sag if self.space else sag
        return compliance, strain

    def integrate(self, upto, joints):
        """How the section at `upto` moves under unit forces on the far end, and under the loads."""
        entry = self.entry
        marks = [real(load["at"]) for load in self.loads if "at" in load]
        marks += [real(at) for at, _ in entry.get("haunch", []) + entry.get("EI_steps", [])]
        marks += [knot for load in self.loads for knot in self.knots(load)]
        cuts = sorted({mp.mpf(0), upto, *(mark for mark in marks if mark < upto)})
        is_curved = "haunch" in entry or any("along" in each for each in (entry, *self.loads))
        pieces = [
            ((a + b + (b - a) * t) / 2, (b - a) * w / 2)
            for a, b in pairwise(cuts)
            for t, w in gauss(4 if is_curved else 1)
        ]
        pieces = [(x, self.beyond(x), *(part * weight for part in self.section(x))) for x, weight in pieces]
        for end, node in enumerate(entry["nodes"] if joints else entry["nodes"][:1]):
            spring = LOOSE if node in entry.get("hinges", []) else real(entry.get("joints", {}).get(node, 0))
            give = vector([0, 0, 0, 0, self.space / spring, 1 / spring] if spring else [0] * 6)
            for force in entry.get("releases", {}).get(node, []):
                give[RELEASES[force]] = 1 / LOOSE
            if any(give):
                carried = vector([0] * 6) if end else self.beyond(0, inclusive=True)
                pieces.append((end * self.length, carried, give, vector([0] * 6)))
        flexibility, free = np.zeros((6, 6), dtype=object), vector([0] * 6)
        for x, carried, compliance, strain in pieces:
            back = self.lever(upto - x).T
            flexibility += (back * compliance) @ self.lever(self.length - x)
            free += back @ (compliance * carried + strain)
        return flexibility, free

    def matrices(self):
        link = np.hstack([-self.lever(self.length).T @ self.turn, self.turn])
        held = -link.T @ (self.stiffness @ self.free)
        held[:6] -= self.turn.T @ self.beyond(0, inclusive=True)
        return link.T @ self.stiffness @ link, held

    def at(self, x, start, far_force):
        force = self.lever(self.length - x) @ self.turn @ far_force + self.beyond(x)
        flexibility, free = self.integrate(x, joints=False)
        moved = self.turn.T @ (self.lever(x).T @ self.turn @ start + flexibility @ self.turn @ far_force + free)
        if self.space:
            forces = {"N": force[0], "Vy": -force[1], "Vz": -force[2], "T": force[3], "My": -force[4], "Mz": force[5]}
        else:
            forces = {"N": force[0], "V": -force[1], "M": force[5]}
        return {key: float(value) for key, value in (forces | dict(zip("xyz"[: 2 + self.space], moved))).items()}


def gauss_solve(matrix, right):
    count = len(right)
    rows = np.hstack([matrix, right[:, None]])
    for i in range(count):
        for j in range(i + 1, count):
            if rows[j, i]:
                rows[j, i:] -= rows[i, i:] * (rows[j, i] / rows[i, i])
    for i in reversed(range(count)):
        rows[i, -1] = (rows[i, -1] - rows[i, i + 1 : -1] @ rows[i + 1 :, -1]) / rows[i, i]
    return rows[:, -1]


def solve(tables, sections=()):
    points = {name: vector([*map(real, point), 0][:3]) for name, point in tables["nodes"].items()}
    space = len(next(iter(tables["nodes"].values()))) == 3
    slots = {name: np.arange(6) + 6 * i for i, name in enumerate(points)}
    kept = range(6) if space else (0, 1, 5)
    loads = tables.get("loads", [])
    size = 6 * len(points)
    matrix, right, applied = np.identity(size, dtype=object) * LOOSE, vector([0] * size), vector([0] * size)
    bars = {}
    for name, entry in tables["bars"].items():
        bar = Bar(entry, points, [load for load in loads if load.get("bar") == name], space)
        places = np.concatenate([slots[node] for node in entry["nodes"]])
        bars[name] = bar, places, *bar.matrices()
        matrix[np.ix_(places, places)] += bars[name][2]
        right[places] -= bars[name][3]
    for load in (load for load in loads if "node" in load):
        applied[slots[load["node"]]] += vector([real(load.get(key, 0)) for key in FORCES])
    for node, support in tables["supports"].items():
        unit = dict(zip(DIRECTIONS, np.identity(6, dtype=object)))
        restraints = [(unit[key], HELD) for key in support.get("fix", [])]
        restraints += [(unit[key], real(value)) for key, value in support.get("springs", {}).items()]
        if "angle" in support:
            angle = mp.radians(real(support["angle"]))
            restraints.append((unit["y"] * mp.cos(angle) - unit["x"] * mp.sin(angle), HELD))
        keys = ("dx", "dy", "dz", "rx", "ry", "rz")
        foot = vector([sum(real(load.get(key, 0)) for load in loads if load.get("node") == node) for key in keys])
        for direction, stiffness in restraints:
            matrix[np.ix_(slots[node], slots[node])] += np.outer(direction, direction) * stiffness
            right[slots[node]] += direction * (stiffness * (direction @ foot))
    active = np.concatenate([slot[list(kept)] for slot in slots.values()])
    moved = vector([0] * size)
    moved[active] = gauss_solve(matrix[np.ix_(active, active)], (right + applied)[active])
    if max(map(abs, moved)) > 1e10:
        raise Mechanism

    def named(values, names):
        return {names[i]: float(values[i]) for i in kept}

    result = {"displacements": {node: named(moved[slot], DIRECTIONS) for node, slot in slots.items()}, "end_forces": {}}
    reactions, ends = -applied, {}
    for name, (bar, places, stiffness, held) in bars.items():
        ends[name] = stiffness @ moved[places] + held
        reactions[places] += ends[name]
        halves = (named(half, FORCES) for half in (ends[name][:6], ends[name][6:]))
        result["end_forces"][name] = dict(zip(bar.entry["nodes"], halves))
    result["reactions"] = {node: named(reactions[slots[node]], FORCES) for node in tables["supports"]}
    for place in sections:
        name, distance = place.split(":")
        bar, places, *_ = bars[name]
        result.setdefault("sections", {})[place] = bar.at(mp.mpf(distance), moved[places[:6]], ends[name][6:])
    return result
