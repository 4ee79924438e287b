"""The choice of arithmetic for a model: exact where that is wanted, or quick and readable; else floating point."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import sympy

from ..algebra.collector import paused
from ..algebra.exact import Exact
from ..algebra.field import Expr, Scalar
from ..algebra.quotient import Quotient
from ..algebra.vectors import cross
from ..calculation.quantities import MOMENT, TENSION
from ..errors import ModelError, NoClosedFormError, PrecisionError, TooLargeError, listed
from ..loads.loading import Loading
from ..methods import BY_BENDING_ALONE
from ..methods.protocol import Options
from ..model.notes import note
from ..model.parts import RIGID, Model
from ..model.samples import LOAD_ROLES, sample_values, symbols_in_role, unsampled
from ..virtual_work.stability import refuse_mechanism
from ..virtual_work.structure import Structure
from .analysis import MOST_BY_HAND, Analysis, in_floats, loaded_at_samples, run

if TYPE_CHECKING:
    from .bulk import Bulk

# Work is counted in products of two terms of a polynomial.
QUICK = 3e6
PATIENT = 6e9
MOST_TERMS = 1_500_000  # in all results together
MOST_ONE_BY_ONE = 150  # bars
MOST_READABLE_TERMS = 120
MOST_READABLE_BITS = 130


def exact_field(model: Model, allowance: float = math.inf) -> Exact:
    return Exact(sample_values(model), model.samples.keys(), symbols_in_role(model, LOAD_ROLES), allowance)


def in_bulk(model: Model, exact: bool | None, options: Options, doubt: Callable[[str], object]) -> "Bulk | None":
    """A large ordinary frame in numbers, with all of its bars at once. None for any other."""
    by_displacements = options.method == "matrix" or (options.method == "slope-deflection" and options.shortcuts)
    if exact or not by_displacements or len(model.bars) <= MOST_ONE_BY_ONE or unsampled(model):
        return None
    if options.find_symmetry:
        return None
    from .bulk import Bulk, NotOrdinaryError  # scipy takes a while to import, and small frames need none of it

    with paused():
        try:
            bulk = Bulk(model)
        except (NotOrdinaryError, PrecisionError, ModelError):
            return None
    for text in model.doubts:
        doubt(text)
    return bulk


def analyse(
    model: Model,
    exact: bool | None,
    options: Options,
    answers: Mapping[Any, Expr] | None = None,
    doubt: Callable[[str], object] = lambda text: None,
) -> Analysis:
    """`answers` are values of the unknowns that are taken, without solving, if they satisfy the equations.

    `doubt` hears of whatever looks like a slip, before anything is refused.
    """
    try:
        loading = _examined(model, exact, doubt)
        if options.method in BY_BENDING_ALONE and is_straight_and_stretches(loading):
            model = without_idle_stretching(in_floats(loading, Options()))
            loading = loaded_at_samples(model)
        optional = exact is None and not unsampled(model)
        if exact is False or (optional and len(model.bars) > MOST_BY_HAND):
            return in_floats(loading, options)
        try:
            analysis = _exactly(model, options, answers, QUICK if optional else PATIENT)
        except (TooLargeError, NoClosedFormError) as error:
            if not optional:
                raise ModelError(_too_large(model) if isinstance(error, TooLargeError) else str(error)) from None
            return in_floats(loading, options)
        return in_floats(loading, options) if optional and not _is_readable(analysis) else analysis
    except (OverflowError, ZeroDivisionError):
        raise ModelError(
            "The model's numbers are too far apart to compute with. Check their units and exponents."
        ) from None


def is_straight_and_stretches(loading: Loading) -> bool:
    members = loading.structure.members.values()
    along = next(iter(members)).axes[0]
    parts = (part for member in members for part in cross(member.axes[0], along))
    return any(member.stretches for member in members) and all(loading.field.is_zero(part, 1.0) for part in parts)


def without_idle_stretching(analysis: Analysis) -> Model:
    """The model; of a beam that nothing stretches, with bars that keep their length."""
    model = analysis.model
    if (
        not is_straight_and_stretches(analysis.loading)
        or any(bar.acting["N"] or bar.growth for bar in analysis.loading.bars.values())
        or any(map(analysis.value, analysis.lines.of(TENSION)))
    ):
        return model
    bars = {name: replace(bar, EA=RIGID) for name, bar in model.bars.items()}
    return replace(model, bars=bars, notes=(*model.notes, note("idle_EA")))


def _examined(model: Model, exact: bool | None, doubt: Callable[[str], object]) -> Loading:
    """The model at its sample values, once it is known to stand."""
    for text in model.doubts:
        doubt(text)
    if exact is False and (missing := unsampled(model)):
        raise ModelError(
            f"A numeric answer needs a value for {listed(missing)}. Give one under [symbols] or with --set, "
            "or ask for the closed form."
        )
    loading = loaded_at_samples(model)
    for text in refuse_mechanism(loading):
        doubt(text)
    return loading


def _exactly(model: Model, options: Options, answers: Mapping[Any, Expr] | None, allowance: float) -> Analysis:
    field = exact_field(model, allowance)
    loading = Loading(Structure(model, field), model.loads)
    analysis = run(loading, options, None if answers is None else _in_field(field, answers))
    if sum(len(part) for value in _forces(analysis) for part in value.parts()) > MOST_TERMS:
        raise TooLargeError
    field.ring.lift_limits()
    if any(bar.GJ_rounded for bar in model.bars.values()):
        analysis.notes.append(note("gamma"))
    if field.has_rounded:
        analysis.notes.append(note("quadrature"))
    if field.assumed_positive:
        analysis.notes.append(note("positive", order=", ".join(f"{each} > 0" for each in field.assumed_positive)))
    return analysis


def _in_field(field: Exact, answers: Mapping[Any, Expr]) -> dict[Any, Scalar]:
    """Nothing, where a closed form has broken down for special values."""
    if any(answer.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I) for answer in answers.values()):
        return {}
    try:
        return {key: field.of(answer) for key, answer in answers.items()}
    except ZeroDivisionError:
        return {}


def _forces(analysis: Analysis) -> list[Quotient]:
    actions = (action for member in analysis.structure.members.values() for action in member.actions)
    return [analysis.lines[TENSION if action.kind == "N" else MOMENT, action].value for action in actions]


def _is_readable(analysis: Analysis) -> bool:
    if note("quadrature") in analysis.notes:
        return False
    for value in [*(analysis.lines[x.line].value for x in analysis.unknowns.values()), *_forces(analysis)]:
        parts = value.ring.cancelled(*value.parts())
        bits = max(int(coefficient.bit_length()) for part in parts for coefficient in part.coeffs())
        if sum(map(len, parts)) > MOST_READABLE_TERMS or bits > MOST_READABLE_BITS:
            return False
    return True


def _too_large(model: Model) -> str:
    tapered = [name for name, bar in model.bars.items() if bar.is_tapered]
    what = "haunch" if any(bar.haunch for bar in model.bars.values()) else "varying stiffness"
    cause = f"The {what} of {listed(tapered)} has no practical closed form here." if tapered else ""
    cause = (
        cause or f"The {'closed form' if model.roles else 'exact answer'} of this frame is too large to be practical."
    )
    costly = [symbol for symbol, role in model.roles.items() if role not in LOAD_ROLES]
    advice = f"Give values to some of {listed(costly)} (--set, or frame.subs), or ask" if costly else "Ask"
    return f"{cause} {advice} for numbers (--numeric, or exact=False)."
