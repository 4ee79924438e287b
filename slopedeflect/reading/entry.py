"""Reading one table of a model. Faults are collected, so that the user learns of all of them at once."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from numbers import Integral
from types import EllipsisType
from typing import Any, TypeAlias

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, suggestion
from ..model.dimension import Dimension
from ..model.notes import Note, note
from ..model.parts import Distance
from .formula import is_symbol_name, plain_spelling, symbol, with_values
from .measures import measured
from .units import (
    DEGREES,
    EXPANSION,
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    NUMBER,
    STIFFNESS,
    STRESS,
    TEMPERATURE,
    is_sure,
    weights_in,
    words_of,
)

Path: TypeAlias = tuple[str | int, ...]

_USUAL = {
    "span": LENGTH,
    "height": LENGTH,
    "position": LENGTH,
    "movement": LENGTH,
    "section": LENGTH,
    "force": FORCE,
    "axial": FORCE,
    "intensity": INTENSITY,
    "modulus": STRESS,
    "stiffness": STIFFNESS,
    "spring": MOMENT,
    "temperature": TEMPERATURE,
    "expansion": EXPANSION,
    "angle": DEGREES,
    "ratio": NUMBER,
    "fraction": NUMBER,
}
_PLAIN = (int, float, str, Decimal, sympy.Expr)
MOST_KEYS = 50  # more than bars or loads have


class Place:
    """A `with` block that notes any fault in it as being at `where`, and goes on after the block."""

    __slots__ = ("path", "reader", "where")

    def __init__(self, reader: "Reader", where: str, path: Path) -> None:
        self.reader, self.where, self.path = reader, where, path

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: object, traceback: object) -> bool:
        if isinstance(error, ModelError):
            self.reader.refuse(error, self.where, *self.path)
        return isinstance(error, ModelError)


class Reader:
    """Reads the values of one model, and collects its faults and what each symbol is used as."""

    def __init__(self, names: Collection[str], units: Mapping[str, str] | None = None) -> None:
        self.names, self.units = names, units or {}
        self.space = False
        self.weighs = False  # whether a load asks for the bars' own weight
        self.faults: list[tuple[Path, str]] = []
        self.samples: dict[Expr, Expr] = {}
        self.roles: dict[Expr, set[str]] = {}
        self.uses: dict[tuple[Expr, Dimension], None] = {}  # each formula, with what it must measure
        self.notes: dict[Note, None] = {}
        self.unit_words: dict[str, str] = {}  # such as k, read as a unit, each with the value that it stood in
        self.texts: list[tuple[str, Expr, str]] = []  # each value that was given in quotes, what it is, and its role
        self.doubts: list[str] = []
        self.converted: dict[str, tuple[Expr, Dimension]] = {}
        self._read: dict[object, Expr] = {}

    def place(self, where: str, *path: str | int) -> Place:
        return Place(self, where, path)

    def refuse(self, error: ModelError, where: str, *path: str | int) -> None:
        self.faults += [(path, f"{where}: {fault}") for fault in error.faults]

    def note(self, key: str, **words: object) -> None:
        self.notes[note(key, **words)] = None

    def measured(self, raw: object, dimension: Dimension | None, along: str = "") -> tuple[Expr, Dimension | None]:
        """With the notes that its unit calls for."""
        expr, found, unit, is_converted = measured(
            raw, [*self.names, along] if along else self.names, dimension, self.units
        )
        if is_converted and found and (found.force or found.length) and expr.is_number:
            self.converted[str(raw).strip()] = expr, found
        if found and found.force:
            for word, force in (weights_in(unit) or weights_in(self.units["force"])).items():
                self.note("weight", unit=word, force=force)
        self.unit_words |= {word: str(raw) for word in words_of(unit) if not is_sure(word)}
        return (expr.xreplace({symbol(along): Distance(along, nonnegative=True)}) if along else expr), found

    def distance_name(self, raw: object) -> str:
        """The value of an `along` key."""
        name = plain_spelling(str(raw)).strip()
        if not (isinstance(raw, (str, sympy.Symbol)) and is_symbol_name(name)):
            raise ModelError('along names the distance from the bar\'s first node. Write along = "x".')
        if name in self.names:
            raise ModelError(f"{name} is the distance along the bar, so it has no one value. Remove it from [symbols].")
        return name

    def value(self, raw: object, role: str, dimension: Dimension | None = None, along: str = "") -> Expr:
        """Read a number or a formula, and note its `role`, such as "span", for each symbol in it.

        The role gives the dimension for converting a unit, unless `dimension` says otherwise. The name `along`
        stands for the distance along the bar.
        """
        if isinstance(raw, sympy.Rational) and abs(raw.p) < 10**18 and raw.q < 10**18:
            return raw
        key = (type(raw), raw, role, dimension, along) if isinstance(raw, _PLAIN) else None
        if (known := self._read.get(key)) is not None:
            return known
        dimension = _USUAL[role] if dimension is None else dimension
        expr, unit = self.measured(raw, dimension, along)
        self.texts += [(raw, expr, role)] if isinstance(raw, str) else []
        if not expr.is_Rational:
            with_values(expr, self.samples)  # refuses a formula that has no value at the samples
            self.uses |= {} if unit else {(expr, dimension): None}
            multiples = _multiples_of_a_rigidity(expr)
            for each in sorted(expr.free_symbols - expr.atoms(Distance), key=str):
                self.roles.setdefault(each, set()).add("multiple" if each in multiples else role)
        if key:
            self._read[key] = expr
        return expr

    def positive(
        self, raw: object, role: str, key: str, zero: bool = False, dimension: Dimension | None = None, along: str = ""
    ) -> Expr:
        expr = self.value(raw, role, dimension, along)
        if expr.is_Rational and expr.p > 0:
            return expr
        sample = expr if expr.is_Rational else expr.xreplace(self.samples)
        if sample.is_negative or (sample.is_zero and not zero):
            shown = f"{expr}, which is negative" if sample.is_negative else "zero"
            if sample != expr:
                shown = f"{expr}, which is {sample} at the sample values"
            raise ModelError(f"{key} is {shown}. Give it a positive value.")
        return expr


def rigidity_role(symbol: Expr) -> str | None:
    """If a symbol is named like a rigidity, as EI_b and GJ2 are, what it measures: "stiffness", or "axial" for EA."""
    return {"EI": "stiffness", "GJ": "stiffness", "EA": "axial"}.get(symbol.name[:2])


def _multiples_of_a_rigidity(expr: Expr) -> set[Expr]:
    """The n of n*EI is a plain number, and is written and sampled as one."""
    factors = [each for each in sympy.Mul.make_args(expr) if each.is_Symbol]
    if not any(rigidity_role(each) for each in factors):
        return set()
    return {each for each in factors if each.name[0].islower()}


def table(raw: object, example: str) -> Mapping[str, Any]:
    if not isinstance(raw, Mapping):
        raise ModelError(f"this must be a table, such as {example}.")
    return raw


def flag(raw: object, key: str) -> bool | None:
    if not isinstance(raw, (bool, type(None))):
        raise ModelError(f"{key} must be true or false, without quotes.")
    return raw


def pair(raw: object, example: str) -> tuple[Any, Any]:
    if not isinstance(raw, (list, tuple)) or len(raw) != 2:
        raise ModelError(f"this needs a pair, such as {example}.")
    return raw[0], raw[1]


def as_list(raw: Any) -> Any:
    """A numpy array or a range as a list, and anything else as it is."""
    return (
        raw.tolist() if getattr(raw, "ndim", 0) and hasattr(raw, "tolist") else list(raw) if type(raw) is range else raw
    )


def several(raw: object) -> list[Any]:
    """A list, where one item may stand without brackets."""
    raw = as_list(raw)
    return list(raw) if isinstance(raw, (list, tuple, set, frozenset)) else [raw]


def likenesses(entries: Iterable[Any], *apart_from: str) -> Iterator[Hashable]:
    """One for each table. They are the same for two that are written alike but for the keys that name their place."""
    tables = [entry if type(entry) is dict else {None: i} for i, entry in enumerate(entries)]
    keys, columns = set().union(*tables).difference(apart_from), list[Iterable[Any]]([map(len, tables)])
    if len(keys) > MOST_KEYS:
        return iter(range(len(tables)))
    for key in keys:
        values = [each.get(key, ...) for each in tables]
        types = list(map(type, values))  # as 1 == True
        is_plain = all(issubclass(each, (*_PLAIN, EllipsisType)) for each in set(types))
        columns += types, values if is_plain else [x if x is ... else repr(x) for x in values]
    return zip(*columns)


def check_keys(
    entry: Mapping[str, Any], keys: Collection[str], elsewhere: Mapping[str, str] | None = None, guide: str = ""
) -> None:
    """`elsewhere` says, for keys that exist but not here, where they do belong. A `guide` stands for a long list."""

    def advice(key: str) -> str:
        found = suggestion(key, keys)
        return guide if guide and found.startswith("Choose") else found

    faults = [
        f'"{key}" {elsewhere[key]}'
        if elsewhere and key in elsewhere
        else f'"{key}" is given twice, in two spellings. Remove one.'
        if any(str(key).lower() == other.lower() for other in entry if other in keys)
        else f'"{key}" is not a key. {advice(str(key))}'
        for key in entry
        if key not in keys
    ]
    if faults:
        raise ModelError(*faults)


def name_among(raw: object, names: Collection[str], kind: str) -> str:
    if isinstance(raw, bool) or not isinstance(raw, (str, Integral)):
        article, example = "an" if kind[0] in "aeiou" else "a", next(iter(names), "A")
        raise ModelError(f'{article} {kind} is given by its name in quotes, such as "{example}".')
    if str(raw) not in names:
        raise ModelError(f'the {kind} "{raw}" is unknown. {suggestion(str(raw), names)}')
    return str(raw)


def other_dimension(space: bool, plane_keys: Collection[str], space_keys: Collection[str]) -> dict[str, str]:
    if space:
        return dict.fromkeys(plane_keys, "is for plane frames only. Remove it.")
    return dict.fromkeys(space_keys, "is for space frames. Remove it, or give every node three coordinates.")
