"""Reading one table of a model. Faults are collected, so that the user learns of all of them at once."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from numbers import Integral
from typing import Any

from ..algebra.field import Expr
from ..errors import ModelError, suggestion
from .formula import to_expr


class Reader:
    def __init__(self, names: Collection[str]) -> None:
        self.names = names
        self.space = False
        self.faults: list[str] = []
        self.samples: dict[Expr, Expr] = {}
        self.roles: dict[Expr, set[str]] = {}
        self._parsed: dict[tuple[type, object], Expr] = {}

    @contextmanager
    def place(self, where: str) -> Iterator[None]:
        """Note any fault in the block as being at `where`, and go on after the block."""
        try:
            yield
        except ModelError as error:
            self.faults.extend(f"{where}: {fault}" for fault in error.faults)

    def value(self, raw: object, role: str) -> Expr:
        if isinstance(raw, (str, int, float)):
            if (type(raw), raw) not in self._parsed:
                self._parsed[type(raw), raw] = to_expr(raw, self.names)
            expr = self._parsed[type(raw), raw]
        else:
            expr = to_expr(raw, self.names)
        if not expr.is_Rational:
            for symbol in sorted(expr.free_symbols, key=str):
                self.roles.setdefault(symbol, set()).add(role)
        return expr

    def positive(self, raw: object, role: str, key: str, zero: bool = False) -> Expr:
        expr = self.value(raw, role)
        sample = expr if expr.is_Rational else expr.xreplace(self.samples)
        if sample.is_negative or (sample.is_zero and not zero):
            shown = f"{expr}, which is negative" if sample.is_negative else "zero"
            if sample != expr:
                shown = f"{expr}, which is {sample} at the sample values"
            raise ModelError(f"{key} is {shown}. Give it a positive value.")
        return expr


def table(raw: object, example: str) -> Mapping[str, Any]:
    if not isinstance(raw, Mapping):
        raise ModelError(f"this must be a table, such as {example}.")
    return raw


def pair(raw: object, example: str) -> tuple[Any, Any]:
    if not isinstance(raw, (list, tuple)) or len(raw) != 2:
        raise ModelError(f"this needs a pair, such as {example}.")
    return raw[0], raw[1]


def several(raw: object) -> list[Any]:
    """A list, where one item may stand without brackets."""
    return list(raw) if isinstance(raw, (list, tuple, set, frozenset)) else [raw]


def check_keys(entry: Mapping[str, Any], keys: Collection[str], elsewhere: Mapping[str, str] | None = None) -> None:
    """`elsewhere` says, for keys that exist but not here, where they do belong."""
    faults = [
        f'"{key}" {elsewhere[key]}'
        if elsewhere and key in elsewhere
        else f'"{key}" is not a key. {suggestion(str(key), keys)}'
        for key in entry
        if key not in keys
    ]
    if faults:
        raise ModelError(*faults)


def name_among(raw: object, names: Collection[str], kind: str) -> str:
    if isinstance(raw, bool) or not isinstance(raw, (str, Integral)):
        raise ModelError(f'a {kind} is given by its name in quotes, such as "{next(iter(names), "A")}".')
    if str(raw) not in names:
        raise ModelError(f'the {kind} "{raw}" is unknown. {suggestion(str(raw), names)}')
    return str(raw)


def other_dimension(space: bool, plane_keys: Collection[str], space_keys: Collection[str]) -> dict[str, str]:
    if space:
        return dict.fromkeys(plane_keys, "is for plane frames only. Remove it.")
    return dict.fromkeys(space_keys, "is for space frames. Remove it, or give every node three coordinates.")
