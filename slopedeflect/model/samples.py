"""Sample values: they place the drawing and order positions. Symbols without one get a plausible stand-in."""

import math
import random
from collections.abc import Iterator, Mapping
from itertools import pairwise

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, listed
from ..loads.kinds import BarLoad
from .copies import Bars, Loads
from .parts import Bar, Model

# What a symbol may measure, with a typical value, in the order in which a textbook writes the factors of a term.
TYPICAL = {
    "multiple": 2.0,
    "intensity": 2.0,
    "force": 8.0,
    "modulus": 2e7,
    "stiffness": 1e4,
    "axial": 1e6,
    "spring": 2e3,
    "section": 0.1,
    "expansion": 1e-5,
    "temperature": 20.0,
    "movement": 0.01,
    "fraction": 0.25,
    "ratio": 1.8,
    "position": 1.6,
    "span": 6.0,
    "height": 4.0,
    "angle": 30.0,
}
LOAD_ROLES = ("intensity", "force", "expansion", "temperature", "movement")
STIFFNESS_ROLES = ("modulus", "stiffness", "axial", "spring", "section")
LENGTH_ROLES = ("span", "height", "position")

# The L of a load qL is a length, and the EI of a spring 3EI/L³ a stiffness.
_STRONGEST_FIRST = (*LENGTH_ROLES, "angle", "ratio", "multiple", "modulus", "section", "stiffness", "axial", *TYPICAL)


def main_roles(uses: Mapping[Expr, set[str]]) -> dict[Expr, str]:
    roles = {symbol: next(role for role in _STRONGEST_FIRST if role in found) for symbol, found in uses.items()}
    return dict(sorted(roles.items(), key=lambda item: list(TYPICAL).index(item[1])))


def symbols_in_role(model: Model, roles: tuple[str, ...]) -> list[Expr]:
    return [symbol for symbol, role in model.roles.items() if role in roles]


def unsampled(model: Model) -> list[Expr]:
    return [symbol for symbol in model.roles if symbol not in model.samples]


def sample_values(model: Model, seed: int = 0) -> dict[Expr, Expr]:
    """A value for every symbol. A `seed` other than 0 scatters the stand-ins widely."""
    missing = unsampled(model)
    if not missing:
        return dict(model.samples)
    coordinates = [value for point in model.nodes.values() for value in point]
    radians = {s for value in coordinates for f in value.atoms(sympy.sin, sympy.cos, sympy.tan) for s in f.free_symbols}
    dice = random.Random(seed)
    faults: list[str] = []
    for attempt in range(300):
        values, seen = dict(model.samples), dict.fromkeys(TYPICAL, 0)
        for symbol in missing:
            role = model.roles[symbol]
            typical = (
                0.6 if symbol in radians else TYPICAL[role] * (0.62 if role == "height" else 0.83) ** (seen[role] % 4)
            )
            seen[role] += 1
            spread = 0.02 if not (seed or attempt) else 0.3 if symbol in radians or role == "angle" else 2.0
            values[symbol] = sympy.Rational(*(typical * math.exp(dice.uniform(-spread, spread))).as_integer_ratio())
        if not (faults := [fault for _, fault in position_faults(model, values)]):
            return values
    raise ModelError(*faults, f"No values of {listed(missing)} were found that put everything on its bar.")


def _ordered_positions(model: Model) -> Iterator[tuple[Bar | BarLoad, Bar, str, list[Expr]]]:
    """Lists of distances that must lie on a bar in rising order."""
    for load in Loads.of(model.loads).having(lambda load: isinstance(load, BarLoad) and any(load.positions)):
        if isinstance(load, BarLoad) and load.bar in model.bars:
            yield load, model.bars[load.bar], "a load", [at for at in load.positions if at is not None]
    for bar in Bars.of(model.bars).having(lambda bar: bar.steps or bar.haunch):
        if bar.steps:
            yield bar, bar, "a step", [at for at, _ in bar.steps]
        if bar.haunch:
            yield bar, bar, "the haunch", [at for at, _ in bar.haunch]


def position_faults(model: Model, values: Mapping[Expr, Expr] | None = None) -> Iterator[tuple[Bar | BarLoad, str]]:
    def number(expr: Expr) -> float:
        value = expr.xreplace(model.samples if values is None else values)
        return float(value) if value.is_number and value.is_real else math.nan  # nan passes every comparison

    def shown(expr: Expr) -> str:
        if expr.is_number:
            return f"{float(expr):.10g}"
        return f"{expr} = {number(expr):.10g}" if expr.free_symbols <= model.samples.keys() else str(expr)

    for culprit, bar, what, positions in _ordered_positions(model):
        first, second = (model.nodes[node] for node in bar.nodes)
        squares = [(b - a) ** 2 for a, b in zip(first, second)]
        length = math.sqrt(sum(map(number, squares)))
        for at in positions:
            if number(at) < 0 or number(at) > length * (1 + 1e-10):
                whole = shown(sympy.sqrt(sum(squares)))
                yield (
                    culprit,
                    (
                        f"Bar {bar.name}: {what} at {shown(at)} is off the bar, whose length is {whole}. "
                        f"Measure the distance along the bar from {bar.nodes[0]}."
                    ),
                )
        for before, after in pairwise(positions):
            if number(after) < number(before):
                yield (
                    culprit,
                    (
                        f"Bar {bar.name}: {what} runs from {shown(before)} to {shown(after)}. "
                        f"Give the distances in rising order from {bar.nodes[0]}."
                    ),
                )
