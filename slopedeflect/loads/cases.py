"""Load cases and their combinations, and the patterns in which a combination can stand on the frame."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, listed
from ..model.notes import note
from ..model.parts import Model
from .kinds import BarLoad, Load, NodeLoad

AnyLoad = TypeVar("AnyLoad", bound=Load)
_SIZES = ("components", "unit_weight", "top", "bottom", "excess")  # the fields in which a load is linear


class Part(NamedTuple):
    """The loads of one case on one bar or node. A pattern gives each part a factor."""

    case: str
    place: str
    is_node: bool = False

    def __str__(self) -> str:
        return f"{self.case}:{'node ' * self.is_node}{self.place}"


def part_of(model: Model, load: Load) -> Part:
    """A bar that was split at the nodes on it still counts as one."""
    if isinstance(load, NodeLoad):
        return Part(load.case, load.node, True)
    assert isinstance(load, BarLoad)
    return Part(load.case, next((name for name, bar in model.split.items() if load.bar in bar.pieces), load.bar))


def cases_of(model: Model) -> list[str]:
    return list(dict.fromkeys(load.case for load in model.loads))


def factors_of(model: Model, name: str) -> Mapping[str, tuple[Expr, Expr]]:
    """Of a combination, or of one case on its own."""
    if name in model.combinations:
        return model.combinations[name]
    if name in cases_of(model):
        return {name: (sympy.S.One, sympy.S.One)}
    choices = listed([*cases_of(model), *model.combinations], "or")
    advice = f"Choose {choices}." if choices else "The model has no loads."
    raise ModelError(f'"{name}" is neither a load case nor a combination. {advice}')


def pattern_name(combination: str, seconds: Iterable[Part]) -> str:
    """By the parts that take the second of their two factors, as in ULS[live:AB, live:CD]."""
    return f"{combination}[{', '.join(map(str, seconds))}]"


def times(load: AnyLoad, factor: Expr) -> AnyLoad:
    def scaled(size: Any) -> Any:
        if isinstance(size, Mapping):
            return {key: scaled(each) for key, each in size.items()}
        return tuple(map(scaled, size)) if isinstance(size, tuple) else size * factor

    return replace(load, **{name: scaled(getattr(load, name)) for name in _SIZES if hasattr(load, name)})


def under(model: Model, case: str | None) -> Model:
    """With only the loads of a case, a combination or a pattern, each times its factor. None leaves them all."""
    if case is None:
        return model
    pattern = None if case in (*model.combinations, *cases_of(model)) else re.fullmatch(r"(.+?)\[(.*)\]", case)
    factors = factors_of(model, pattern[1] if pattern else case)
    parts = {part_of(model, load): factors[load.case] for load in model.loads if load.case in factors}
    seconds = _listed_parts(pattern[2], parts) if pattern else parts

    def factored(loads: Iterable[AnyLoad]) -> tuple[AnyLoad, ...]:
        own = ((load, part) for load in loads if (part := part_of(model, load)) in parts)
        return tuple(times(load, factor) for load, part in own if (factor := parts[part][part in seconds]) != 0)

    split = {name: bar._replace(loads=factored(bar.loads)) for name, bar in model.split.items()}
    terms = " + ".join(f"{_shown(pair if pattern else pair[1:])} × {name}" for name, pair in factors.items())
    said = note("case", name=case) if case in cases_of(model) else note("combination", name=case, terms=terms)
    return replace(model, loads=factored(model.loads), split=split, notes=(said, *model.notes))


def _shown(factors: Iterable[Expr]) -> str:
    texts = [f"{float(each):g}" if each.is_number else str(each) for each in dict.fromkeys(factors)]
    return texts[0] if len(texts) == 1 else f"({' | '.join(texts)})"


def _listed_parts(text: str, parts: Mapping[Part, tuple[Expr, Expr]]) -> set[Part]:
    choices = {str(part): part for part, (first, second) in parts.items() if first != second}
    rest = f", {', '.join(each.strip() for each in text.split(','))}," if text.strip() else ","
    found = {part for name, part in choices.items() if f", {name}," in rest}
    if sum(len(f", {part}") for part in found) + 1 != len(rest):
        raise ModelError(f'"[{text}]" is no pattern of this combination. List some of {listed(choices) or "none"}.')
    return found
