"""All that is found of one influence line: the numbers, their symbols, and the line in closed form."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import sympy

from ..algebra.field import Expr
from ..analysis.analysis import Analysis
from ..analysis.arithmetic import analyse, exact_field
from ..analysis.muller_breslau import Effect, InfluenceLine, Stretch, effect_named, movement, ordinate, released
from ..analysis.places import Leg, Place, path_of, place_named, place_on_path
from ..analysis.repeated import Repeated
from ..analysis.trains import Placing, worst_placings
from ..calculation import quantities as q
from ..errors import ModelError
from ..loads.kinds import Dislocation, Load, Settlement
from ..methods.protocol import Options
from ..model.parts import Model, Train
from ..model.places import Action, Freedom
from ..model.samples import LOAD_ROLES, unsampled
from ..reading.entry import name_among
from ..typeset.tree import Letter
from ..virtual_work.structure import Structure
from .calculation import line_named
from .measures import Measures, Numbers
from .points import in_distance


def train_named(model: Model, name: str) -> Train:
    if not model.trains:
        raise ModelError(f'The model has no train "{name}", nor any other. Add [trains] with axles and spacing.')
    return model.trains[name_among(name, model.trains, "train")]


def unloaded(model: Model, train: Train | None) -> Model:
    """Without its loads, and the symbols that only they hold."""
    springs = [x for each in model.supports.values() for x in each.springs.values()]
    springs += [x for bar in model.bars.values() for x in bar.joints.values()]
    used = {each for value in (*springs, *(train.axles if train else ())) for each in value.free_symbols}
    roles = {each: role for each, role in model.roles.items() if role not in LOAD_ROLES or each in used}
    split = {name: bar._replace(loads=()) for name, bar in model.split.items()}
    return replace(model, loads=(), roles=roles, split=split)


def effect_of(repeated: Repeated, name: str) -> Effect:
    """By any spelling of its name."""
    advice = "Name a reaction, an end force or a movement, as Ry(B), M(BC,B) or uy(C); or a section's, as V(AB:2)."
    if effect := effect_named(repeated.structure, name):
        return effect
    analysis = repeated.under(())
    try:
        effect = effect_named(repeated.structure, analysis.lettering.name(line_named(analysis, name).key))
    except ModelError:
        effect = None
    if not effect:
        raise ModelError(f'"{name}" has no influence line. {advice}')
    return effect


def letter_of(structure: Structure, effect: Effect) -> Letter:
    where, cause, lettering = effect.where, effect.cause, structure.lettering
    if isinstance(where, Freedom):
        return lettering.reaction(where) if isinstance(cause, Settlement) else lettering.movement(where)
    force = cause.force if isinstance(cause, Dislocation) else ""
    if isinstance(where, Action):
        return lettering.letter({"M": q.MOMENT, "V": q.SHEAR, "N": q.TENSION}.get(force, q.ROTATION), where)
    return Letter(force or ("u" if "x" in getattr(cause, "components", ()) else "v"), "S")


class Moving:
    """Numbers are at the sample values. Their `measures` put back any symbols that have none."""

    def __init__(self, model: Model, name: str, path: Sequence[str] | str | None, train: str | None) -> None:
        self.name, self.path, self.train_name = name, path, train
        self.train = None if train is None else train_named(model, train)
        self.model = unloaded(model, self.train)
        self.repeated = repeated = Repeated(self.model, "Influence lines")
        self.structure, self.effect = repeated.structure, effect_of(repeated, name)
        self.line = InfluenceLine(repeated, self.effect, legs := path_of(self.structure, path))
        self.legs, self.curve = legs, self.line.curve

    @cached_property
    def letter(self) -> Letter:
        return letter_of(self.structure, self.effect)

    @cached_property
    def extremes(self) -> list[tuple[float, float]]:
        """The least ordinate and the greatest, each after its distance along the path."""
        return [(at, self.line.cleaned(value)) for at, value in map(self.curve.extreme, (-1, 1))]

    @cached_property
    def lobes(self) -> list[tuple[float, float, float]]:
        return self.curve.lobes()

    @cached_property
    def placings(self) -> list[Placing]:
        return worst_placings(self.structure.field, self.curve, self.train) if self.train else []

    def under_axles(self, placing: Placing) -> list[float]:
        """The ordinate under each. One that stands on a jump is just on the side that is worse."""
        forces = [float(self.structure.field.of(each)) for each in self.train.axles] if self.train else []
        axles, nudge = np.array(placing.axles), 1e-9 * self.curve.breaks[-1]
        sides = (self.curve.at(axles + shift) for shift in (0, -nudge, nudge))
        best = min(sides, key=lambda each: round(abs(each @ forces / placing.value - 1), 6))
        return [x if abs(x) > 1e3 * self.line.noise else 0.0 for x in best.tolist()]

    def place(self, distance: float, beyond: bool = False) -> tuple[str, float]:
        return place_on_path(self.structure, self.legs, distance, beyond)

    def peak_place(self, distance: float, value: float) -> tuple[str, float]:
        """Where the line jumps at a node, the bar after it may have the peak."""
        before = self.curve.at(np.array([distance - 1e-7 * self.curve.breaks[-1]]))[0]
        return self.place(distance, distance > 0 and abs(before - value) > 1e-4 * max(abs(x) for _, x in self.extremes))

    def numbers(self) -> Numbers:
        spread = self.curve.at(self.curve.breaks[-1] * np.arange(1, 12) / 12.37).tolist()
        return {
            "ordinate": [*spread, *(value for _, value in self.extremes)],
            "length": [*(leg.length for leg in self.legs), *(x for each in self.lobes for x in each[:2])],
            "area": [area for _, _, area in self.lobes],
            "train": [each.value for each in self.placings],
        }

    @cached_property
    def measures(self) -> Measures:
        def again(model: Model) -> Numbers:
            return Moving(model, self.name, self.path, self.train_name).numbers()

        found = Measures(self.model, self.numbers, again)
        found.require("train", f"Where the train {self.train_name} is worst")
        return found

    @property
    def has_numbers(self) -> bool:
        """Whether its extremes and areas are plain multiples of the symbols that have no values."""
        return not self.measures.tangled

    def state(self, exact: bool | None) -> Analysis:
        """The released structure, moved by 1."""

        def solve(loads: Sequence[Load]) -> Analysis:
            return analyse(replace(self.model, loads=tuple(loads)), exact, Options())

        return released(
            solve, lambda: Options().linkage_of(Structure(self.model, exact_field(self.model))), self.effect.cause
        )

    @cached_property
    def closed(self) -> Analysis:
        """Exact, unless that is out of reach."""
        try:
            return self.state(True)
        except ModelError:
            return self.state(None)

    def place_named(self, text: str) -> Place:
        place = place_named(self.structure, text)
        own = self.model.split[place.bar].pieces if place.bar in self.model.split else [place.bar]
        if all(leg.bar not in own for leg in self.legs):
            raise ModelError(f"{place.bar} is not on the path, which is {', '.join(leg.bar for leg in self.legs)}.")
        return place

    def ordinate(self, text: str) -> float | Expr:
        """A formula only where it holds a symbol that has no value."""
        place = self.place_named(text)
        if not unsampled(self.model):
            return self.line.cleaned(ordinate(self.line.state, self.effect, place))
        value = self.closed.field.expr(ordinate(self.closed, self.effect, place)).xreplace(self.model.samples)
        return float(value) if value.is_number else value

    def formulas(self, state: Analysis, leg: Leg, x: Expr) -> Iterator[tuple[Stretch, Expr]]:
        """Each stretch of a bar that has a length, with the line on it in the distance from the bar's first node."""
        field = state.field
        for each in movement(state, self.effect.cause, leg.bar):
            if field.approx(each.high - each.low) > 1e-10 * leg.length:
                expr = in_distance(field, each.curve, each.start, x)
                yield each, self._tidied(expr, x, leg) if each.curve.is_polynomial else expr

    def _tidied(self, polynomial: Expr, x: Expr, leg: Leg) -> Expr:
        if not polynomial.has(sympy.Float):
            return _factored(polynomial) if polynomial.free_symbols - {x} else sympy.expand(polynomial)
        terms = sympy.Add.make_args(sympy.expand(polynomial))
        return sympy.Add(*(term for term in terms if abs(term.subs(x, leg.length)) > self.line.noise))


def _factored(polynomial: Expr) -> Expr:
    """As x (3L² − x²), where sympy would give −x (−3L² + x²)."""
    size, factors = sympy.factor(polynomial).as_coeff_mul()
    sums = [i for i, each in enumerate(factors) if each.is_Add and any(x.could_extract_minus_sign() for x in each.args)]
    if size > 0 or not sums:
        return size * sympy.Mul(*factors)
    return sympy.Mul(-size, *(-each if i == sums[-1] else each for i, each in enumerate(factors)))
