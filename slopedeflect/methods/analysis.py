"""One analysis of a model from start to finish, and the choice of the arithmetic for it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy

from ..algebra.clean import CleanFloats
from ..algebra.collector import paused
from ..algebra.exact import Exact
from ..algebra.field import Expr, Field, Scalar
from ..algebra.floats import Floats, LongFloats
from ..bars.along import Along
from ..errors import ModelError, PrecisionError, RoundedGeometryError, TooLargeError, listed
from ..model.notes import Note, note
from ..model.parts import Model
from ..model.samples import LOAD_ROLES, sample_values, symbols_in_role, unsampled
from ..reading.doubts import layout_doubts, symbol_doubts
from ..virtual_work.stability import refuse_mechanism
from ..virtual_work.structure import Structure
from .back_substitution import back_substitute
from .force import ForceMethod
from .matrix import MatrixMethod
from .slope_deflection import SlopeDeflection
from .state import State

if TYPE_CHECKING:
    from .bulk import Bulk

# Work is counted in products of two terms of a polynomial.
QUICK = 3e6
PATIENT = 6e9
MOST_TERMS = 1_500_000  # in all results together
MOST_ONE_BY_ONE = 150  # bars
MOST_QUICK_BARS = 40
MOST_READABLE_TERMS = 120
MOST_READABLE_BITS = 130


METHODS = ("slope-deflection", "matrix", "force")


class Recipe(NamedTuple):
    method: str = METHODS[0]
    shortcuts: bool = True
    redundants: tuple[str, ...] = ()


@dataclass
class Analysis:
    """`values` solve the equations of `solver`. With the force method, `method` only describes the linkage."""

    model: Model
    method: SlopeDeflection
    values: Mapping[Any, Scalar]
    state: State
    notes: list[Note]
    recipe: Recipe = Recipe()  # noqa: RUF009
    force: ForceMethod | None = None

    def __post_init__(self) -> None:
        self._along: dict[str, Along] = {}

    @property
    def structure(self) -> Structure:
        return self.method.structure

    @property
    def field(self) -> Field:
        return self.method.field

    @property
    def solver(self) -> SlopeDeflection | ForceMethod:
        return self.force or self.method

    def recast(self, recipe: Recipe) -> "Analysis":
        """The same state in the unknowns of a displacement method, which need not be solved for."""
        method = (
            MatrixMethod(self.structure) if recipe.method == "matrix" else SlopeDeflection(self.structure, False, True)
        )
        values = {key: self.state.moved[key] * method.linkage.motion[key].terms[key] for key in method.linkage.unknowns}
        return Analysis(self.model, method, values, self.state, self.notes, recipe)

    @cached_property
    def sampled(self) -> "Analysis":
        """The same in floating point at the sample values, for drawing and for finding what lies where."""
        return self.at_samples(0) if self.field.exact else self

    def at_samples(self, seed: int) -> "Analysis":
        return _in_floats(_at_samples(self.model, seed), self.recipe)

    def along(self, bar: str) -> Along:
        if bar not in self._along:
            member = self.structure.members[bar]
            start, end = (self.state.movement(node)[:3] for node in member.nodes)
            self._along[bar] = Along(member, self.state.forces, start, end)
        return self._along[bar]


def _at_samples(model: Model, seed: int = 0) -> Structure:
    return Structure(model, (CleanFloats if len(model.bars) <= MOST_QUICK_BARS else Floats)(sample_values(model, seed)))


def exact_field(model: Model, allowance: float = math.inf) -> Exact:
    return Exact(sample_values(model), model.samples.keys(), symbols_in_role(model, LOAD_ROLES), allowance)


def in_bulk(model: Model, exact: bool | None, recipe: Recipe, doubt: Callable[[str], object]) -> "Bulk | None":
    """A large ordinary frame in numbers, with all of its bars at once. None for any other."""
    by_displacements = recipe.method == "matrix" or (recipe.method != "force" and recipe.shortcuts)
    if exact or not by_displacements or len(model.bars) <= MOST_ONE_BY_ONE or unsampled(model) or model.sways:
        return None
    from .bulk import Bulk, NotOrdinaryError

    with paused():
        try:
            bulk = Bulk(model, recipe)
        except (NotOrdinaryError, PrecisionError):
            return None
        for text in (*symbol_doubts(model), *layout_doubts(model, dict(zip(model.nodes, bulk.points.tolist())))):
            doubt(text)
    return bulk


def analyse(
    model: Model,
    exact: bool | None,
    recipe: Recipe,
    answers: Mapping[Any, Expr] | None = None,
    doubt: Callable[[str], object] = lambda text: None,
) -> Analysis:
    """`answers` are values of the unknowns that are taken, without solving, if they satisfy the equations.

    `doubt` hears of whatever looks like a slip, before anything is refused.
    """
    try:
        return _analyse(model, exact, recipe, answers, doubt)
    except (OverflowError, ZeroDivisionError):
        raise ModelError(
            "The model's numbers are too far apart to compute with. Check their units and exponents."
        ) from None


def _analyse(
    model: Model, exact: bool | None, recipe: Recipe, answers: Mapping[Any, Expr] | None, doubt: Callable[[str], object]
) -> Analysis:
    for text in symbol_doubts(model):
        doubt(text)
    missing = unsampled(model)
    if exact is False and missing:
        raise ModelError(
            f"A numeric answer needs a value for {listed(missing)}. Give one under [symbols] or with --set, "
            "or ask for the closed form."
        )
    in_floats = _at_samples(model)
    for text in layout_doubts(model, dict(in_floats.points)):
        doubt(text)
    for text in refuse_mechanism(in_floats):
        doubt(text)
    optional = exact is None and not missing
    if exact is False or (optional and len(model.bars) > MOST_QUICK_BARS):
        return _in_floats(in_floats, recipe)
    arithmetic = exact_field(model, QUICK if optional else PATIENT)
    try:
        analysis = _run(Structure(model, arithmetic), recipe, answers)
        if sum(len(part) for value in analysis.state.forces.values() for part in value.parts()) > MOST_TERMS:
            raise TooLargeError
    except (TooLargeError, RoundedGeometryError) as error:
        if optional:
            return _in_floats(in_floats, recipe)
        raise ModelError(_too_large(model) if isinstance(error, TooLargeError) else str(error)) from None
    arithmetic.ring.lift_limits()
    if optional and not _is_readable(analysis):
        return _in_floats(in_floats, recipe)
    if any(bar.GJ_rounded for bar in model.bars.values()):
        analysis.notes.append(note("gamma"))
    if arithmetic.assumed_positive:
        analysis.notes.append(note("positive", order=", ".join(f"{each} > 0" for each in arithmetic.assumed_positive)))
    return analysis


def _run(structure: Structure, recipe: Recipe, answers: Mapping[Any, Expr] | None = None) -> Analysis:
    force = ForceMethod(structure, recipe.redundants) if recipe.method == "force" else None
    if recipe.method == "matrix":
        method: SlopeDeflection = MatrixMethod(structure)
    else:
        method = SlopeDeflection(structure, recipe.shortcuts and not force, hinges=bool(force))
    values: Any = _accepted(force or method, answers) if answers is not None else None
    notes = [note("solved_again")] if answers is not None and values is None else []
    values = (force or method).solve() if values is None else values
    state = force.state(values) if force else back_substitute(method, values)
    state.check_equilibrium()
    orders = [each for member in structure.members.values() for each in member.notes]
    notes = [*orders, *method.linkage.notes, *state.notes, *notes]
    return Analysis(structure.model, method, values, state, notes, recipe, force)


def _accepted(method: SlopeDeflection | ForceMethod, answers: Mapping[Any, Expr]) -> dict[Any, Scalar] | None:
    broken = (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I)
    if answers.keys() != method.equations.keys() or any(answer.has(*broken) for answer in answers.values()):
        return None
    try:
        values = {unknown: method.field.of(answers[unknown]) for unknown in method.equations}
    except ZeroDivisionError:
        return None
    return values if all(method.field.is_zero(form.at(values)) for form in method.equations.values()) else None


def _in_floats(structure: Structure, recipe: Recipe) -> Analysis:
    assert isinstance(structure.field, Floats)
    try:
        return _run(structure, recipe)
    except PrecisionError as error:
        cause = error
    for digits in (60, 400):
        try:
            return _run(Structure(structure.model, LongFloats(structure.field.values, digits)), recipe)
        except PrecisionError as error:
            cause = error
    raise ModelError(f"The frame is all but a mechanism: {cause}. Look for hinges or bars that are almost in line.")


def _is_readable(analysis: Analysis) -> bool:
    for value in [*analysis.values.values(), *analysis.state.forces.values()]:
        parts = value.ring.cancelled(*value.parts())
        bits = max(int(coefficient.bit_length()) for part in parts for coefficient in part.coeffs())
        if sum(map(len, parts)) > MOST_READABLE_TERMS or bits > MOST_READABLE_BITS:
            return False
    return True


def _too_large(model: Model) -> str:
    haunched = [name for name, bar in model.bars.items() if bar.haunch]
    cause = f"The haunch of {listed(haunched)} has no practical closed form here." if haunched else ""
    cause = (
        cause or f"The {'closed form' if model.roles else 'exact answer'} of this frame is too large to be practical."
    )
    costly = [symbol for symbol, role in model.roles.items() if role not in LOAD_ROLES]
    advice = f"Give values to some of {listed(costly)} (--set, or frame.subs), or ask" if costly else "Ask"
    return f"{cause} {advice} for numbers (--numeric, or exact=False)."
