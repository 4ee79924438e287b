"""A simulated student, who solves seeded frames by slope-deflection and may make one slip.

It shares no code with the package: it has its own table of fixed-end moments, its own sways and its own equations.
It works clockwise, rounds each line and carries it on, and writes in the style of one of several books.
"""

import math
import random
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

RIGIDITY = 40000  # of a beam that settles; elsewhere EI is a symbol


@dataclass
class Sketch:
    nodes: dict
    bars: dict  # each with its multiple of EI
    supports: dict
    sways: list = field(default_factory=list)  # each node's movement (right, up), floor by floor
    loads: dict = field(default_factory=lambda: defaultdict(list))  # on bars, to their right: (kind, size, distance)
    forces: dict = field(default_factory=dict)  # on nodes: (right, up)
    couples: dict = field(default_factory=dict)  # clockwise
    sinks: dict = field(default_factory=dict)
    overhang: str = ""
    mirror: dict = field(default_factory=dict)  # of a symmetric frame: the nodes beyond the middle, and their images
    notation: str = "bazant"

    def run(self, bar):
        return np.subtract(self.nodes[bar[1]], self.nodes[bar[0]]).astype(float)

    def length(self, bar):
        return math.hypot(*self.run(bar))

    def right_of(self, bar):
        x, y = self.run(bar) / self.length(bar)
        return np.array([y, -x])

    def chord(self, bar, moves):
        return float(
            np.subtract(moves.get(bar[1], (0, 0)), moves.get(bar[0], (0, 0))) @ self.right_of(bar)
        ) / self.length(bar)

    def toml(self):
        rows = [f'notation = "{self.notation}"', 'units = { force = "kN", length = "m" }', "[nodes]"]
        rows += [f"{node} = {list(point)}" for node, point in self.nodes.items()]
        rows += ["[supports]", *(f'{node} = "{kind}"' for node, kind in self.supports.items()), "[bars]"]
        for bar, multiple in self.bars.items():
            EI = multiple * RIGIDITY if self.sinks else f'"{multiple}*EI"'
            rows.append(f'{bar} = {{ nodes = ["{bar[0]}", "{bar[1]}"], EI = {EI} }}')
        for bar, loads in self.loads.items():
            for kind, size, at in loads:
                axis, value = next((axis, round(size * x)) for axis, x in zip("xy", self.right_of(bar)) if x)
                given = {"force": f"at = {at}\nf{axis} = {value}", "rising": f"q{axis} = [0, {value}]"}
                rows += ["[[loads]]", f'bar = "{bar}"', given.get(kind, f"q{axis} = {value}")]
        rows += [f'[[loads]]\nnode = "{node}"\nf{"xy"[not x]} = {x or y}' for node, (x, y) in self.forces.items()]
        rows += [f'[[loads]]\nnode = "{node}"\nmz = {-couple}' for node, couple in self.couples.items()]
        rows += [f'[[loads]]\nnode = "{node}"\ndy = {-sink}' for node, sink in self.sinks.items()]
        return "\n".join(rows)


def sketch(dice):
    kind = dice.choice(["beam", "beam", "braced", "portal", "portal", "leaning", "storeys", "symmetric"])
    span, other, height, rise = dice.randint(5, 9), dice.randint(4, 8), dice.randint(3, 6), dice.randint(3, 6)
    foot = lambda: dice.choice(["fixed", "fixed", "pinned"])  # noqa: E731
    if kind == "beam":
        names = "ABCDE"[: dice.randint(3, 5)]
        xs = np.cumsum([0, *(dice.randint(4, 9) for _ in names[1:])])
        supports = dict.fromkeys(names, "roller") | {"A": foot(), names[-1]: dice.choice(["fixed", "roller"])}
        frame = Sketch({n: (int(x), 0) for n, x in zip(names, xs)}, [a + b for a, b in pairwise(names)], supports)
        frame.sinks = {dice.choice(names[1:-1]): dice.choice([0.008, 0.012, 0.02])} if dice.random() < 0.3 else {}
        root = names[-1] if supports[names[-1]] == "roller" else ""
    elif kind == "braced":
        nodes = {
            "A": (0, height),
            "B": (span, height),
            "C": (span + other, height),
            "D": (span, 0),
            "E": (span + other, 0),
        }
        frame, root = Sketch(nodes, ["AB", "BC", "BD", "CE"], {"A": foot(), "D": foot(), "E": foot()}), "C"
        frame.couples = {dice.choice("BC"): dice.choice([-40, 25, 30])} if dice.random() < 0.5 else {}
    elif kind == "storeys":
        nodes = {
            "A": (0, 0),
            "B": (0, height),
            "C": (0, height + rise),
            "D": (span, height + rise),
            "E": (span, height),
            "F": (span, 0),
        }
        frame, root = Sketch(nodes, ["AB", "BC", "CD", "DE", "EF", "BE"], {"A": "fixed", "F": foot()}), ""
        frame.sways = [dict.fromkeys(floor, (1, 0)) for floor in ("BE", "CD")]
        frame.forces = {"B": (dice.choice([25, 30, 45]), 0), "C": (dice.choice([10, 18, 20]), 0)}
    else:
        lean, rise = (dice.choice([2, 3]), 4) if kind == "leaning" else (0, height if kind == "symmetric" else rise)
        nodes = {"A": (0, 0), "B": (0, height), "C": (span, height), "D": (span + lean, height - rise)}
        frame, root = Sketch(nodes, ["AB", "BC", "CD"], {"A": foot(), "D": foot()}), "C" if kind == "portal" else ""
        frame.sways, frame.forces = [{"B": (1, 0), "C": (1, lean / rise)}], {"B": (dice.choice([12, 20, 35]), 0)}
    frame.bars = {bar: dice.choice([1, 1, 1.5, 2, 3]) for bar in frame.bars}
    frame.bars[dice.choice(list(frame.bars))] = 1
    for bar in frame.bars:
        x, y = frame.run(bar)
        for _ in range(
            dice.choice([1, 1, 1, 2]) if not y else int(not x and kind != "storeys" and dice.random() < 0.25)
        ):
            shape = dice.choice(["uniform", "uniform", "force", "force", "rising"])
            size = dice.randint(4, 16) * 5 if shape == "force" else dice.randint(6, 24)
            frame.loads[bar].append((shape, size, dice.randint(1, int(frame.length(bar)) - 1)))
    if kind == "symmetric":
        frame.bars["CD"], frame.supports["D"], frame.forces = frame.bars["AB"], frame.supports["A"], {}
        frame.loads, frame.mirror = defaultdict(list, BC=[("uniform", dice.randint(6, 24), 0)]), {"C": "B", "D": "A"}
    if root and dice.random() < 0.4:
        frame.overhang, (x, y) = root + "T", frame.nodes[root]
        frame.nodes["T"], frame.bars[root + "T"] = (x + dice.choice([1.5, 2, 3]), y), 1
        frame.loads[root + "T"] += [("uniform", dice.randint(6, 24), 0)] * (is_spread := dice.random() < 0.5)
        frame.forces |= {} if is_spread else {"T": (0, -dice.choice([10, 15, 25]))}
        frame.sways = [{**moves, "T": moves[root]} for moves in frame.sways]
    frame.notation = dice.choice(["bazant", "hibbeler", "kassimali", "gehler"])
    return frame


def style(dice):
    """The habits of one student."""
    choices = {
        "digits": [3, 3, 4],
        "sway": ["floor", "floor", "left", "drift", "chord"],
        "rigidity": ["symbol", "symbol", "outside", "one"],
        "stiffness": ["2EI/L", "2EI/L", "2EI/L", "I/L", "4EI/L", ""],
        "keeps_pins": [False, False, True],
        "bends_overhang": [False, False, False, True],
        "halves": [False, True],
        "bar_equations": [False, True],
        "in_moments": [False] * 5 + [True],
        "by_work": [False, True],
        "mixes": [False] * 5 + [True],
        "times": [1, -1, 2.5, 12],
        "theta": ["theta_{}", "θ_{}", "phi_{}", "θ{}"],
        "fixed": ["FEM_{}", "MF_{}", "M^F_{}", "FEM{}"],
        "moment": ["M_{}", "M_{}", "M{}", "M_{{{}}}"],
        "in_words": [False] * 4 + [True],
    }
    return {name: dice.choice(values) for name, values in choices.items()}


def plus(*scaled):
    """Of forms: dictionaries of coefficients, with the constant under 1."""
    total = defaultdict(float)
    for factor, form in scaled:
        for key, value in form.items():
            total[key] += factor * value
    return {key: value for key, value in total.items() if abs(value) > 1e-11}


class Student:
    """`chances` has each slip that could be made, with its labels. Only the one that is `chosen` is made."""

    def __init__(self, frame, habits, chosen=None):
        self.frame, self.habits, self.chosen = frame, habits, chosen
        self.chances, self.script, self.final = {}, {}, {}
        self.turn = -1 if frame.notation == "kassimali" else 1
        self.turn *= -1 if self.slips("convention", ["convention", "fixed_end"], None, "sign") else 1
        self.EI = RIGIDITY if frame.sinks else 1
        self.choose_unknowns()
        self.known = self.statics()
        self.k = {bar: self.stiffness(bar) for bar in self.bars}
        self.fixed = {end: value for bar in self.bars for end, value in self.fixed_end(bar).items()}
        self.psi = {bar: self.chord(bar) for bar in self.bars}
        self.moments = {end: self.bar_equation(bar, end) for bar in self.bars for end in (bar, bar[::-1])}
        equations = {node: self.joint(node) for node in self.joints}
        equations |= {name: self.sway(name, equations) for name in self.modes}
        self.end_moments(self.solve(equations))

    def slips(self, story, step, where, cause):
        name = (story, str(where))
        self.chances[name] = [each if isinstance(each, list) else [each] for each in (step, where, cause)]
        return name == self.chosen

    def rounded(self, value):
        if isinstance(value, dict):
            return {key: self.rounded(each) for key, each in value.items()}
        return float(f"{value:.{self.habits['digits']}g}") if abs(value) > 1e-11 else 0.0

    def miscounted(self, value, where):
        dice = random.Random(f"{value:.3g}{where}")
        return value * (1 + dice.choice([-1, 1]) * dice.uniform(0.08, 0.4))

    def choose_unknowns(self):
        frame, habits = self.frame, self.habits
        self.ties = frame.mirror if habits["halves"] else {}
        self.bars = [bar for bar in frame.bars if bar != frame.overhang or habits["bends_overhang"]]
        self.ends = {node: [e for bar in self.bars for e in (bar, bar[::-1]) if e[0] == node] for node in frame.nodes}
        free = [node for node, ends in self.ends.items() if ends and frame.supports.get(node) != "fixed"]
        for node in [node for node in frame.supports if len(self.ends[node]) == 1 and not frame.mirror]:
            step, where = ["unknowns", "bar_equations"], [node, *(bar for bar in self.bars if node in bar)]
            if node in free and self.slips("pin as clamp", step, where, ["omitted", "formula"]):
                free.remove(node)
            elif node not in free and self.slips("clamp as pin", step, where, ["extra", "formula"]):
                free.append(node)
        self.pins = [node for node in free if len(self.ends[node]) == 1 and not habits["keeps_pins"]]
        self.joints = [node for node in free if node not in (*self.pins, *self.ties)]
        floors = [] if self.ties else frame.sways
        if floors and not frame.mirror and self.slips("no sway", "unknowns", [None, "I", "II"], "omitted"):
            floors = []
        storeys = [{n: moves for floor in floors[i:] for n, moves in floor.items()} for i in range(len(floors))]
        scale = {"left": -1, "chord": frame.length("AB")}.get(habits["sway"], 1) if len(floors) == 1 else 1
        tips = [{"T": (0, -1)}] if frame.overhang in self.bars else []
        own = [
            {n: np.multiply(x, scale) for n, x in moves.items()}
            for moves in (storeys if habits["sway"] == "drift" else floors)
        ]
        self.modes = dict(zip(("I", "II"), own + tips))
        self.cuts = dict(zip(("I", "II"), (own if habits["by_work"] else storeys) + tips))
        self.names = {node: habits["theta"].format(node) for node in frame.nodes}
        self.names |= {"I": "Delta1", "II": "Δ_2"} if len(self.modes) > 1 else {"I": "psi_AB" if scale > 1 else "Δ"}

    def write(self, form, power, turns=True):
        """A form in the student's signs and letters. Its coefficients hold this `power` of EI."""
        factor = "EI*" if power and self.EI == 1 and self.habits["rigidity"] != "one" else ""
        parts = []
        for key, value in form.items():
            is_turn = key in self.frame.nodes or self.names.get(key) == "psi_AB"
            value *= (self.turn if turns else 1) * (self.turn if is_turn else 1)
            parts.append(f"{value:+.6g}" + ("" if key == 1 else f"*{factor}{self.names[key]}"))
        return " ".join(parts) or "0"

    def statics(self):
        """The moment at the root of an overhang."""
        bar, frame = self.frame.overhang, self.frame
        if not bar or bar in self.bars:
            return {}
        arm, where = frame.length(bar), [bar, bar[0]]
        moment = -sum(size * arm**2 / 2 for _, size, _ in frame.loads[bar]) + frame.forces.get("T", (0, 0))[1] * arm
        moment *= -1 if self.slips("overhang sign", "overhangs", where, "sign") else 1
        moment *= 2 if frame.loads[bar] and self.slips("overhang arm", "overhangs", where, ["formula", "data"]) else 1
        self.script[self.habits["moment"].format(bar)] = self.turn * self.rounded(moment)
        return {bar: self.rounded(moment)}

    def stiffness(self, bar):
        frame, book = self.frame, self.habits["stiffness"]
        multiple, length = frame.bars[bar], frame.length(bar)
        may = lambda story, cause: not frame.mirror and self.slips(story, "stiffness", bar, cause)  # noqa: E731
        multiple = 1 if multiple != 1 and may("plain EI", "data") else multiple
        others = sorted({frame.length(each) for each in frame.bars if bar[0] in each or bar[1] in each} - {length})
        length = others[-1] if others and may("other length", "data") else length
        length = abs(frame.run(bar)[1]) if all(frame.run(bar)) and may("height for length", "data") else length
        k = 2 * self.EI * multiple / length * (2 if may("4EI/L", "formula") else 1)
        k = self.miscounted(k, bar) if book and may("k miscounted", "arithmetic") else k
        share = {"I/L": 0.5 / self.EI, "4EI/L": 2}.get(book, 1)
        written = self.rounded(k * share)
        if book:
            has_symbol = self.EI == 1 and self.habits["rigidity"] != "one" and book != "I/L"
            self.script[f"{'K' if book == 'I/L' else 'k'}_{bar}"] = f"{written}EI" if has_symbol else written
        return written / share

    def fixed_end(self, bar):
        frame, length, total = self.frame, self.frame.length(bar), np.zeros(2)
        may = lambda story, cause: self.slips(story, "fixed_end", bar, cause)  # noqa: E731
        for i, (kind, size, a) in enumerate(frame.loads[bar]):
            others = [x[1] for loads in frame.loads.values() for x in loads if x[0] == kind and x[1] != size]
            size = others[0] if others and may(f"other load {i}", "data") else size
            if kind == "force":
                a = a + (1 if a < length - 1 else -1) if may(f"other place {i}", "data") else a
                pair = np.array([-a * (length - a) ** 2, a**2 * (length - a)]) * size / length**2
                pair = (
                    np.array([-1, 1]) * size * a * (length - a) / length if may(f"simple span {i}", "formula") else pair
                )
            else:
                pair = np.array([-1 / 12, 1 / 12] if kind == "uniform" else [-1 / 30, 1 / 20]) * size * length**2
                pair = (
                    np.array([-1, 1]) * size * length**2 / (8 if kind == "uniform" else 12)
                    if may(f"other row {i}", "formula")
                    else pair
                )
            pair = (
                -pair[::-1]
                if abs(sum(pair)) > 1e-9 and not frame.mirror and may(f"ends swapped {i}", "swapped")
                else pair
            )
            total += 0 if may(f"load forgotten {i}", "omitted") else pair
        if frame.loads[bar]:
            loaded = [each for each in self.bars if frame.loads[each]]
            everywhere = self.slips(
                "all signs", ["fixed_end", "convention"], [None, *loaded * (len(loaded) == 1)], "sign"
            )
            total *= -1 if everywhere or may("both signs", ["sign", "swapped"]) else 1
            total[0] *= -1 if not frame.mirror and may("one sign", ["sign", "swapped"]) else 1
            total[1] = (
                self.miscounted(total[1], bar) if not frame.mirror and may("FEM miscounted", "arithmetic") else total[1]
            )
        fixed = dict(zip((bar, bar[::-1]), map(self.rounded, total)))
        self.script |= {self.habits["fixed"].format(end): self.turn * x for end, x in fixed.items() if frame.loads[bar]}
        return fixed

    def chord(self, bar):
        frame = self.frame
        sunk = {node: (0, -sink) for node, sink in frame.sinks.items()}
        psi = plus(
            (1, {**{name: frame.chord(bar, moves) for name, moves in self.modes.items()}, 1: frame.chord(bar, sunk)})
        )
        if not psi or (bar == "AB" and self.names["I"] == "psi_AB"):
            return psi
        is_free = len(self.modes) and bar == frame.overhang  # whatever its ψ is, that only defines its Δ
        may = lambda story, cause: not is_free and self.slips(story, "chords", bar, cause)  # noqa: E731
        factor = -1 if may("chord sign", "sign") else 0 if may("chord missed", "omitted") else 1
        factor *= frame.length(bar) if may("chord undivided", "formula") else 1
        beside = [*frame.sinks, *(each for each in self.bars if frame.chord(each, sunk))]
        factor *= 1000 if 1 in psi and self.slips("millimetres", "chords", beside, "units") else 1
        psi = self.rounded(plus((factor, psi)))
        self.script[f"psi_{bar}"] = self.write(psi, 0)
        return psi

    def rotation(self, node):
        image = self.ties.get(node, node)
        return {image: -1 if node in self.ties else 1} if image in self.joints else {}

    def applied(self, node):
        """The couple that the bars at a node must take."""
        return self.frame.couples.get(node, 0) - sum(x for end, x in self.known.items() if end[0] == node)

    def bar_equation(self, bar, end):
        near, far = end
        k, psi, fixed = self.k[bar], self.psi[bar], self.fixed[end]
        may = lambda story, cause: not self.ties and self.slips(story, "bar_equations", bar, cause)  # noqa: E731
        if near in self.pins:
            return plus((1, {1: self.applied(near)}))
        turned = [each for each in self.bars if self.psi[each]]
        is_habit = (
            bool(psi) and 1 in psi and self.slips("all +3ψ", ["bar_equations", "chords"], [None, *turned], "sign")
        )
        sense = -1 if psi and (is_habit or may("+3ψ", "sign")) else 1
        if far in self.pins:
            carried = self.fixed[end[::-1]] / 2
            step = ["bar_equations", "fixed_end"]
            carried *= 0 if carried and self.slips("uncorrected", step, bar, ["omitted", "formula"]) else 1
            carried *= -1 if carried and self.slips("carried wrongly", step, bar, "sign") else 1
            chord = 3 if psi and may("3ψ with a pin", "formula") else 1
            form = plus(
                (1.5 * k, self.rotation(near)),
                (-1.5 * k * chord * sense, psi),
                (1, {1: fixed - carried + self.applied(far) / 2}),
            )
        else:
            shares = (1, 2) if may("near and far", "swapped") else (2, 1)
            chord = 1 if psi and may("ψ without 3", "formula") else 3
            form = plus(
                (k * shares[0], self.rotation(near)),
                (k * shares[1], self.rotation(far)),
                (-k * chord * sense, psi),
                (1, {1: fixed}),
            )
        form = self.rounded(form)
        if self.habits["bar_equations"] and form.keys() - {1}:
            self.script[f"M({bar},{near})"] = self.write(form, 1)
        return form

    def equation(self, name, form, step, where):
        keys = list(form)
        if 1 in form and self.slips("side changed", step, where, "sign"):
            form[1] *= -1
        if self.slips("equation miscounted", step, where, "arithmetic"):
            key = keys[len(name + str(keys)) % len(keys)]
            form[key] = self.miscounted(form[key], name)
        form = self.rounded(form)
        terms = {key: value for key, value in form.items() if key != 1}
        self.script[name] = f"{self.write(terms, 1)} = {self.write({1: -form.get(1, 0)}, 0)}"
        return form

    def joint(self, node):
        ends, couple = list(self.ends[node]), self.frame.couples.get(node, 0)
        hanging = [end for end in self.known if end[0] == node]
        may = lambda story, cause: self.slips(story, "joints", node, cause)  # noqa: E731
        ends = ends[:-1] if len(ends) > 2 and may("bar missed", "omitted") else ends
        couple *= (
            0 if couple and may("couple missed", "omitted") else -1 if couple and may("couple sign", "sign") else 1
        )
        hanging = [] if hanging and may("overhang missed", "omitted") else hanging
        form = plus(*((1, self.moments[end]) for end in ends), (1, {1: sum(map(self.known.get, hanging)) - couple}))
        if self.habits["in_moments"] and not self.ties:
            self.script[f"joint {node}"] = " + ".join(f"M_{end}" for end in ends + hanging) + f" = {self.turn * couple}"
            return form
        return self.equation(f"joint {node}", form, "joints", node)

    def sway(self, name, joints):
        frame, moves, terms = self.frame, self.cuts[name], []
        may = lambda story, cause: self.slips(story, "sways", name, cause)  # noqa: E731
        for bar in self.bars:
            psi = self.psi[bar].get(name, 0) if self.habits["by_work"] else frame.chord(bar, moves)
            psi *= 0 if abs(psi) > 1e-9 and bar != frame.overhang and may(f"{bar} missed", "omitted") else 1
            terms += [(psi, self.moments[bar]), (psi, self.moments[bar[::-1]])]
        works = [float(np.dot(force, moves.get(node, (0, 0)))) for node, force in frame.forces.items()]
        for bar, loads in frame.loads.items():
            first, second = (float(np.dot(moves.get(node, (0, 0)), frame.right_of(bar))) for node in bar)
            for kind, size, a in loads:
                length = frame.length(bar)
                total, share = {"force": (size, a / length), "uniform": (size * length, 1 / 2)}.get(
                    kind, (size * length / 2, 2 / 3)
                )
                works.append(total * (first + (second - first) * share))
        for i, work in enumerate(works):
            factor = (
                0
                if work and may(f"load {i} missed", "omitted")
                else -1
                if work and may(f"load {i} sign", "sign")
                else 1
            )
            terms.append((factor, {1: work}))
        form = plus(*terms)
        if self.habits["mixes"] and not self.chosen:  # as moments about a point give it
            form = plus(
                (1, form), (max(abs(psi) for psi, moment in terms[: -len(works)] or terms), next(iter(joints.values())))
            )
        return self.equation(f"sway {name}", plus((self.habits["times"], form)), "sways", name)

    def solve(self, equations):
        keys = list(equations)
        matrix = np.array([[form.get(key, 0) for key in keys] for form in equations.values()])
        side = np.array([-form.get(1, 0) for form in equations.values()])
        values = np.linalg.solve(matrix, side) if keys else side
        for i, key in enumerate(keys):
            wrong = -values[i] if self.slips("lost sign", "solution", key, "sign") else None
            wrong = (
                self.miscounted(values[i], key)
                if self.slips("solved wrongly", "solution", key, "arithmetic")
                else wrong
            )
            if wrong is not None:
                matrix[i], side[i] = np.eye(len(keys))[i], wrong
                values = np.linalg.solve(matrix, side)
        if len(self.joints) > 1 and self.slips("values swapped", "solution", self.joints[:2], "swapped"):
            values[:2] = values[1::-1].copy()
        found = self.rounded(dict(zip(keys, values)))
        for key, value in found.items():
            value *= self.turn if key in self.joints or self.names[key] == "psi_AB" else 1
            way = self.habits["rigidity"] if self.EI == 1 else "one"
            self.script["EI" * (way == "outside") + self.names[key]] = f"{value}/EI" if way == "symbol" else value
        return found | {1: 1}

    def end_moments(self, values):
        for end, form in self.moments.items():
            bar = end if end in self.bars else end[::-1]
            may = lambda story, cause: len(form) > 1 and self.slips(f"{story} {end}", "end_moments", bar, cause)  # noqa: B023, E731
            terms = [value * values[key] for key, value in form.items()]
            moment = sum(terms[:-1]) if may("term missed", "omitted") else sum(terms)
            moment = self.rounded(self.miscounted(moment, end) if may("miscounted", "arithmetic") else moment)
            self.final[end] = moment
        self.final |= self.known
        self.answers = {}
        for end, moment in self.final.items():
            in_words = f"{abs(moment)} kNm {'CW' if moment > 0 else 'CCW'}"
            is_plain = not self.habits["in_words"] or (self.chosen or ("",))[0] == "convention"
            self.answers[self.habits["moment"].format(end)] = self.turn * moment if is_plain else in_words
        self.script = self.answers | self.script if self.known else self.script | self.answers


def paper(seed, is_wrong):
    """A model file, a student, and the labels of their slip: its steps, places and causes. Each of those is fair."""
    dice = random.Random(seed)
    frame, habits = sketch(dice), style(dice)
    right = Student(frame, habits)
    if not is_wrong:
        return frame.toml(), right, None
    steps = defaultdict(list)
    for name, labels in right.chances.items():
        steps[labels[0][0]].append(name)
    while True:  # a slip that hardly changes the end moments is not held against anyone
        names = steps[
            dice.choice([step for step in steps for _ in range(1 if step in ("convention", "unknowns") else 3)])
        ]
        try:
            student = Student(frame, habits, name := dice.choice(names))
        except (np.linalg.LinAlgError, ZeroDivisionError):
            continue
        change = max(abs(student.turn * student.final[end] - right.turn * x) for end, x in right.final.items())
        if change > 0.03 * max(map(abs, right.final.values())):
            return frame.toml(), student, right.chances[name]
