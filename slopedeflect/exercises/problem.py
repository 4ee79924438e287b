"""A frame as a problem: solved in floating point for given values of its symbols, with what is asked about it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy

from ..algebra.field import Expr
from ..analysis.analysis import Analysis, in_floats, loaded_at_samples
from ..analysis.arithmetic import analyse, is_straight_and_stretches, without_idle_stretching
from ..errors import ModelError, listed
from ..frame import Frame, model_of, tables_of
from ..loads.cases import under
from ..methods import BY_BENDING_ALONE, method_named
from ..methods.protocol import Options
from ..model.parts import RIGID
from ..model.samples import position_faults, sample_values, unsampled
from ..reading.entry import check_keys, several, table
from ..reading.formula import to_expr
from ..reading.model import read_notation
from .askable import Askable, Askables

TOLERANCE = 0.01
MOST_ASKED = 50
SET_METHODS = ("slope-deflection", *BY_BENDING_ALONE)


def exercise_table(frame: Frame) -> dict[str, Any]:
    raw = table(tables_of(frame).get("exercise", {}), '[exercise] followed by ask = ["M(AB,A)"]')
    entries = {str(key).strip().lower(): value for key, value in raw.items()}
    try:
        check_keys(entries, ("ask", "require", "vary", "tolerance", "method", "case", "variant"))
    except ModelError as error:
        raise ModelError(*(f"[exercise]: {fault}" for fault in error.faults)) from None
    return entries


def read_tolerance(raw: object) -> float:
    """A share of the right answer: 0.01 or "1%"."""
    percent = isinstance(raw, str) and raw.strip().endswith("%")
    value = to_expr(str(raw).strip()[:-1]) / 100 if percent else to_expr(raw)
    if not (value.is_number and 0 < value <= sympy.Rational(1, 4)):
        raise ModelError(f'The tolerance cannot be {raw}. Give a share of the answer up to 25%, such as 0.01 or "1%".')
    return float(value)


def read_method(raw: object) -> str:
    if (method := method_named(raw)) not in SET_METHODS:
        raise ModelError(f"An exercise cannot be set in the {method} method. Choose {listed(SET_METHODS, 'or')}.")
    return method


@dataclass(frozen=True)
class Key:
    """The right answer is `number` times `factor`, which holds the symbols that have no value, as in 65 × 1/EI."""

    quantity: Askable
    number: float
    factor: Expr


class Problem:
    """A frame with its `analysis` at the sample values, and the quantities that its exercise asks for."""

    def __init__(
        self, frame: Frame, *, notation: str | None = None, axial: bool = True, case: str | None = None
    ) -> None:
        self.frame, self.exercise = frame, exercise_table(frame)
        self.case = case or (str(self.exercise["case"]) if "case" in self.exercise else None)
        self.model = under(model_of(frame), self.case)
        self.options: dict[str, Any] = {"notation": notation, "axial": axial}
        self.method = read_method(self.exercise.get("method", SET_METHODS[0]))  # that in which it is set
        if not axial:
            self.model = replace(self.model, bars={name: replace(b, EA=RIGID) for name, b in self.model.bars.items()})
        self.open_symbols = unsampled(self.model)
        self.values = sample_values(self.model)
        self.analysis = self._solved(self.values)
        self._routes: dict[str, Analysis] = {repr(Options()): self.analysis}

    def _solved(self, values: Mapping[Expr, Expr]) -> Analysis:
        model = replace(
            self.model, samples=values, notation=read_notation(self.options["notation"] or self.model.notation)
        )
        return analyse(model, False, Options())

    def worked_by(self, options: Options) -> Analysis:
        """The same problem by another method, or with other unknowns."""
        if repr(options) not in self._routes:
            is_idle = options.method in BY_BENDING_ALONE and is_straight_and_stretches(self.analysis.loading)
            loading = loaded_at_samples(without_idle_stretching(self.analysis)) if is_idle else self.analysis.loading
            self._routes[repr(options)] = in_floats(loading, options)
        return self._routes[repr(options)]

    def solved_at(self, values: Mapping[Expr, Expr]) -> Analysis:
        if faults := [fault for _, fault in position_faults(self.model, values)]:
            raise ModelError(*faults)
        return self._solved(values)

    @cached_property
    def quantities(self) -> Askables:
        return Askables(self.analysis)

    @cached_property
    def asked(self) -> list[Askable]:
        names, found, faults = several(self.exercise.get("ask", [])), [], []
        if len(names) > MOST_ASKED:
            raise ModelError(f"[exercise] ask: it has {len(names)} entries, and the limit is {MOST_ASKED}. Ask less.")
        for name in names:
            try:
                found.append(self.quantities.named(name))
            except ModelError as error:
                faults.append(f"[exercise] ask: {error}")
        faults += [f"[exercise] ask: {each.name} is no number. Ask for a result." for each in found if each.is_equation]
        if self.case and (envelopes := [each.name for each in found if each.head in ("min", "max")]):
            faults.append(f"[exercise] ask: {listed(envelopes)} needs all load cases. Leave out the case {self.case}.")
        if faults:
            raise ModelError(*faults)
        return list(dict.fromkeys(found))

    @cached_property
    def _nudged(self) -> dict[Expr, tuple[Expr, Analysis]]:
        """The frame with each symbol that has no value made a little larger, and by what ratio."""
        ratio = sympy.Rational(103, 100)
        return {s: (ratio, self.solved_at({**self.values, s: self.values[s] * ratio})) for s in self.open_symbols}

    def key(self, quantity: Askable) -> Key:
        value, factor, tangled = quantity.value(self.analysis), sympy.S.One, []
        for symbol, (ratio, analysis) in self._nudged.items() if value else ():
            growth = quantity.value(analysis) / value
            power = math.log(growth, float(ratio)) if growth > 0 else 0.5
            factor *= symbol ** round(power)
            tangled += [symbol] if abs(power - round(power)) > 1e-7 else []
        if tangled:
            raise ModelError(
                f"{quantity.name} is not a number times a power of {listed(tangled, 'or')}, so no key can hold it. "
                f"Give {listed(tangled)} a value under [symbols] or [exercise.vary]."
            )
        return Key(quantity, value / float(factor.xreplace(self.values)), factor)
