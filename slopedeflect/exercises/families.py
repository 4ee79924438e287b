"""The built-in families. Each is a frame with slots; a slot holds the alternatives for one support or one load.

Within a level every alternative leaves the same unknowns: a pinned end takes the shortcut, a fixed one has none.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product
from typing import Any, NamedTuple, TypeAlias

from ..errors import ModelError, suggestion
from ..reading.formula import symbol, to_expr
from .template import Layout

LEVELS = (1, 2, 3)

Slot: TypeAlias = list[dict[str, Any]]  # each alternative is a part of a model file

# By a symbol's letters: L1 and L2 both take those of L.
_VALUES: dict[str, Sequence[object]] = {
    "L": (4, 5, 6, 8),
    "h": (3, 4, 5, 6),
    "a": (1, 2, 3),
    "c": (1, 1.5, 2),
    "t": (1, 1.25, 1.5),  # times a 3-4-5 triangle, so that sloping lengths are round too
    "q": (6, 8, 10, 12, 15, 18, 20, 24),
    "w": (2, 3, 4, 5, 6),
    "P": (20, 24, 30, 36, 40, 48, 50, 60),
    "H": (10, 12, 15, 18, 20, 24, 30),
    "F": (6, 8, 10, 12, 15),
    "n": (2, 3, 4),
    "d": (0.005, 0.008, 0.01, 0.012, 0.015, 0.02),
    "T": (20, 25, 30, 40),
    "EI": (10000, 20000, 25000, 40000, 50000),
}


class Design(NamedTuple):
    """One family at one level: its frame, the alternatives for its supports and loads, and what is asked."""

    nodes: dict[str, list[object]]
    bars: dict[str, str]  # each named after its two nodes, with its EI
    slots: list[Slot]
    ask: str


def _support(node: str, *types: str) -> Slot:
    return [{"supports": {node: each}} for each in types or ("fixed", "pinned")]


def _loads(*alternatives: dict[str, Any]) -> Slot:
    return [{"loads": [load]} for load in alternatives]


def _span_load(bar: str, span: str, level: int, tag: object = "", axis: str = "y") -> Slot:
    q, P = f"q{axis}", f"f{axis}"
    kinds: list[dict[str, object]] = [{q: f"-q{tag}"}, {"at": f"({span})/2", P: f"-P{tag}"}]
    if level > 1:
        kinds += [{"at": f"a{tag}", P: f"-P{tag}"}, {q: [0, f"-q{tag}"]}]
    if level > 2:
        kinds += [{q: [f"-q{tag}", 0]}, {"to": f"({span})/2", q: f"-q{tag}"}]
    return _loads(*({"bar": bar, **kind} for kind in kinds))


def _side_load(node: str, column: str, level: int, tag: object = "") -> Slot:
    return _loads({"node": node, "fx": f"H{tag}"}, *[{"bar": column, "qx": f"w{tag}"}] * (level > 1))


def _overhang_load(bar: str, tip: str) -> Slot:
    return _loads({"node": tip, "fy": "-F"}, {"bar": bar, "qy": "-F"})


def _stiffer(level: int) -> str:
    return "n*EI" if level > 1 else "EI"


def _beam(level: int) -> Design:
    names, spans = "ABCDE"[: level + 2], [f"L{i}" for i in range(1, level + 2)]
    nodes: dict[str, list[object]] = {name: ["+".join(spans[:i]) or 0, 0] for i, name in enumerate(names)}
    bars = {a + b: _stiffer(level) if a == "B" else "EI" for a, b in pairwise(names)}
    slots = [_support("A"), *(_support(node, "roller") for node in names[1:-1])]
    slots += [_span_load(bar, span, level, span[1]) for bar, span in list(zip(bars, spans))[:3]]
    if level == 3:
        nodes["F"], bars["EF"] = ["+".join([*spans, "c"]), 0], "EI"
        slots += [_support("E", "roller"), _overhang_load("EF", "F")]
    else:
        slots.append(_support(names[-1], "fixed", "roller"))
    inner = " ".join(f"M({b}{c},{b})" for b, c in pairwise(names[1:]))
    return Design(nodes, bars, slots, f"phi(B) {inner} Ry(A) Ry(B)")


def _braced(level: int) -> Design:
    nodes: dict[str, list[object]] = {"A": [0, 0], "B": [0, "h"], "C": ["L1", "h"]}
    bars = {"AB": "EI", "BC": _stiffer(level)}
    slots = [_support("A"), _span_load("BC", "L1", level, 1)]
    if level == 1:
        wind = _loads({"bar": "AB", "qx": "w"}, {"bar": "AB", "at": "h/2", "fx": "H"})
        return Design(nodes, bars, [*slots, _support("C"), wind], "phi(B) M(BC,B) Rx(A) Ry(C)")
    nodes |= {"D": ["L1", 0], "E": ["L1+L2", "h"]}
    bars |= {"CD": "EI", "CE": "n*EI"}
    slots += [_support("D"), _support("E"), _span_load("CE", "L2", level, 2)]
    if level == 3:
        nodes["F"], bars["FB"] = ["-c", "h"], "EI"
        slots.append(_overhang_load("FB", "F"))
    return Design(nodes, bars, slots, "phi(B) phi(C) M(BC,B) M(BC,C) M(CE,C) Ry(A)")


_PORTAL_ASK = "phi(B) ux(C) M(BC,B) M(BC,C) Rx(A) Ry(D)"


def _portal(level: int) -> Design:
    nodes: dict[str, list[object]] = {"A": [0, 0], "B": [0, "h1"], "C": ["L", "h1"]}
    nodes["D"] = ["L", "h1-h2" if level > 1 else 0]
    bars = {"AB": "EI", "BC": _stiffer(level), "CD": "EI"}
    slots = [_support("A"), _support("D"), _span_load("BC", "L", level), _side_load("B", "AB", level)]
    if level == 3:
        nodes["E"], bars["CE"] = ["L+c", "h1"], "n*EI"
        slots.append(_overhang_load("CE", "E"))
    return Design(nodes, bars, slots, _PORTAL_ASK)


def _leaning(level: int) -> Design:
    nodes: dict[str, list[object]] = {"A": [0, 0], "B": ["3*t", "4*t"], "C": ["3*t+L", "4*t"]}
    nodes["D"] = ["6*t+L" if level == 3 else "3*t+L", 0]
    slots = [_support("A"), _support("D"), _span_load("BC", "L", level), _side_load("B", "AB", 1)]
    return Design(nodes, {"AB": "EI", "BC": _stiffer(level), "CD": "EI"}, slots, _PORTAL_ASK)


def _gable(level: int) -> Design:
    nodes: dict[str, list[object]] = {"A": [0, 0], "B": [0, "h"], "C": ["4*t", "h+3*t"], "D": ["8*t", "h"]}
    nodes["E"] = ["8*t", 0]
    bars = {"AB": "EI", "BC": _stiffer(level), "CD": _stiffer(level), "DE": "EI"}
    snow = [{"bar": bar, "qy": "-q", "per": "projection"} for bar in ("BC", "CD")]
    roof: Slot = [{"loads": snow}, *_loads({"node": "C", "fy": "-P"}), *[{"loads": snow[:1]}] * (level > 1)]
    slots = [_support("A"), _support("E"), roof, _side_load("B", "AB", level)]
    slots += [_loads({"bar": "DE", "at": "h/2", "fx": "F"})] * (level == 3)
    return Design(nodes, bars, slots, "ux(D) M(BC,B) M(BC,C) M(CD,D) Rx(A)")


def _settlement(level: int) -> Design:
    warm = {"bar": "BC", "alpha": 1.2e-5}
    gradient = {**warm, "top": "T", "bottom": 0, "depth": 0.5}
    if level == 1:
        beam = _beam(1)
        slots = [_support("A"), _support("B", "roller"), _support("C", "roller"), _span_load("AB", "L1", 1)]
        return beam._replace(slots=[*slots, _loads({"node": "B", "dy": "-d"}, {"node": "C", "dy": "-d"}, gradient)])
    portal, sinks = _portal(2), [{"node": node, "dy": "-d"} for node in "AD"]
    slots = [_support("A", "fixed"), _support("D"), _span_load("BC", "L", 1)]
    both = [_loads(*sinks), _loads({**warm, "dT": "T"}, gradient)]
    return portal._replace(slots=slots + (both if level == 3 else [_loads(*sinks, {**warm, "dT": "T"})]))


def _two_storeys(level: int) -> Design:
    top = "h1+h2" if level > 1 else "2*h1"
    nodes: dict[str, list[object]] = {"A": [0, 0], "B": [0, "h1"], "C": [0, top]}
    nodes |= {"D": ["L", top], "E": ["L", "h1"], "F": ["L", 0]}
    lower, beams = "2*EI" if level == 3 else "EI", _stiffer(level)
    bars = {"AB": lower, "BC": "EI", "CD": beams, "DE": "EI", "EF": lower, "BE": beams}
    slots = [_support("A"), _support("F"), _side_load("B", "AB", level - 1, 1), _side_load("C", "BC", level - 1, 2)]
    slots += [_span_load(bar, "L", level - 1, i) for i, bar in enumerate(("BE", "CD")[:level], 1)]
    return Design(nodes, bars, slots, "ux(E) ux(D) M(AB,B) M(BE,E) M(CD,D) Rx(A)")


def _space(level: int) -> Design:
    loads = [_span_load("BC", "L1", level, 1, "z"), _span_load("CD", "L2", level, 2, "z")]
    nodes: dict[str, list[object]] = {"B": [0, 0, "h"], "C": ["L1", 0, "h"], "D": ["L1", "L2", "h"]}
    bars, ask = {"BC": "EI", "CD": "EI"}, "phi(C,x) phi(C,y) M(BC,C,y) M(CD,C,x)"
    if level == 2:  # a grid, whose corner sinks
        flat = {name: [*point[:2], 0] for name, point in nodes.items()}
        return Design(flat, bars, [_support("B", "fixed"), _support("D"), *loads], "uz(C) phi(C,y) M(BC,B,y) Rz(D)")
    nodes["E"], bars["EC"] = ["L1", 0, 0], "EI"
    slots = [_support("D"), _support("E", "fixed"), *loads]
    if level == 1:
        return Design(nodes, bars, [_support("B", "fixed"), *slots], f"{ask} Rz(E)")
    nodes["A"], bars["AB"] = [0, 0, 0], "EI"
    wind = _loads({"node": "B", "fx": "H"}, {"node": "B", "fy": "H"})
    return Design(nodes, bars, [_support("A", "fixed"), *slots, wind], f"{ask} uy(B)")


FAMILIES: dict[str, Callable[[int], Design]] = {
    "continuous-beam": _beam,
    "braced-frame": _braced,
    "sway-portal": _portal,
    "leaning-legs": _leaning,
    "gable": _gable,
    "settlement-temperature": _settlement,
    "two-storeys": _two_storeys,
    "space-frame": _space,
}


def family(name: str, level: int, title: str) -> list[Layout]:
    if name not in FAMILIES:
        raise ModelError(f'"{name}" is neither a file nor a built-in family. {suggestion(name, FAMILIES)}')
    if level not in LEVELS:
        raise ModelError(f"There is no level {level}. Choose 1, 2 or 3.")
    return list(_layouts(FAMILIES[name](level), title))


def _layouts(design: Design, title: str) -> Iterator[Layout]:
    values = {letters: tuple(map(to_expr, raw)) for letters, raw in _VALUES.items()}
    torsion = {"GJ": "EI/2"} if len(next(iter(design.nodes.values()))) == 3 else {}
    bars = {name: {"nodes": list(name), "EI": EI, **torsion} for name, EI in design.bars.items()}
    for parts in product(*design.slots):
        loads = [load for part in parts for load in part.get("loads", [])]
        given = [value for load in loads for key, value in load.items() if key not in ("bar", "node", "per")]
        formulas = str([list(design.nodes.values()), list(design.bars.values()), given])
        names = sorted(set(re.findall(r"\b[A-Za-z]+\d?\b", formulas)))
        tables = {
            "title": title,
            "units": {"force": "kN", "length": "m"},
            "nodes": design.nodes,
            "supports": {node: kind for part in parts for node, kind in part.get("supports", {}).items()},
            "bars": bars,
            "loads": loads,
            "exercise": {"ask": design.ask.split()},
        }
        yield Layout(tables, {symbol(name): values[name.rstrip("1234")] for name in names})
