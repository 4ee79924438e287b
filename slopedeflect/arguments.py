"""Refusing an argument of the wrong kind, such as a word where True or False is wanted.

An argument's name means the same in every public call, so `KINDS` gives the kind by the name. `@checked()` on a
function, or on a class for all its public methods, applies it. Only the kind is checked here: whether a notation or a
bar of that name exists is for the call to say.
"""

import inspect
import math
import os
import reprlib
import sys
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import wraps
from numbers import Integral, Number
from typing import Any, NamedTuple, TypeVar

import sympy

from .errors import ModelError, warn

Public = TypeVar("Public", bound=Callable[..., Any])

_LISTS = (list, tuple, set, frozenset)


class Kind(NamedTuple):
    """What an argument may be. The value is first made plain, as a generator is made a list, and then must fit."""

    fits: Callable[[Any], object]
    remedy: str
    plain: Callable[[Any], Any] = lambda value: value
    for_text: str = ""  # more advice if text was given, with {} for that text


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _is_value(value: object) -> bool:
    return isinstance(value, (str, Number, sympy.Expr)) and not isinstance(value, bool)


def _is_flag(value: object) -> bool:
    return not isinstance(value, Collection) and value in (False, True)


def _is_text(value: object) -> bool:
    """Words, a number, or a single thing that says how it is printed, as a date does."""
    if isinstance(value, (str, Number)):
        return not isinstance(value, bool)
    return type(value).__str__ is not object.__str__ and not isinstance(value, Collection) and not _is_flag(value)


def _is_words(value: object) -> bool:
    return _is_text(value) and not isinstance(value, Number)


def _is_name(value: object) -> bool:
    return all(map(_is_text, value)) if isinstance(value, tuple) else _is_text(value)


def _is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike)) and isinstance(os.fspath(value), str)


def _is_point(value: Any) -> bool:
    return (isinstance(value, (list, tuple)) or hasattr(value, "__array__")) and all(map(_is_value, value))


def _is_a(module: str, name: str) -> Callable[[object], bool]:
    """`isinstance` without the import: as long as a module is not loaded, nothing is of its classes."""
    return lambda value: isinstance(value, getattr(sys.modules.get(module), name, ()))


def _one_or_more(fits: Callable[[Any], object]) -> Callable[[Any], object]:
    return lambda value: all(map(fits, value)) if isinstance(value, _LISTS) else fits(value)


def _table_of(fits: Callable[[Any], object]) -> Callable[[Any], object]:
    return lambda table: isinstance(table, Mapping) and all(_is_name(key) and fits(table[key]) for key in table)


def _as_list(value: Any) -> Any:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, (str, bytes, *_LISTS)) else value


def _unwrapped(value: Any) -> Any:
    """A numpy array or a range, as a list."""
    return value.tolist() if getattr(value, "ndim", 0) else list(value) if type(value) is range else value


def _as_table(value: Any) -> Any:
    return dict(value) if hasattr(value, "keys") or (isinstance(value, Collection) and not len(value)) else value


def _as_floats(value: Any) -> tuple[float, ...]:
    return () if isinstance(value, (str, bytes, Mapping)) else tuple(map(float, value))


def _list_like(example: str, fits: Callable[[Any], object]) -> Kind:
    return Kind(_one_or_more(fits), f"Give a list such as {example}.", _as_list)


_is_frame, _is_solution = _is_a("slopedeflect.frame", "Frame"), _is_a("slopedeflect.solution", "Solution")

ANYTHING = Kind(lambda value: True, "")
FLAG = Kind(_is_flag, "Give True or False, without quotes.")
NAME = Kind(_is_name, 'Give one name in quotes, such as "A" or "AB".')
PATH = Kind(_is_path, "Give a path, in quotes or as a pathlib.Path.")
POINT = Kind(_is_point, "A keyword that is no option names a node. Give its coordinates, such as (0, 4).")
VALUE = Kind(_is_value, "Give one number, or a formula in quotes.")
WORD = Kind(lambda value: isinstance(value, str), "Give a word in quotes.")
RANGE = Kind(
    lambda ends: len(ends) == 2 and -math.inf < ends[0] < ends[1] < math.inf,
    "The range of a symbol must be two numbers, the smaller first, such as (1, 10).",
    _as_floats,
)
BARS = _list_like('["AB", "BC"]', _is_name)
RESULT = Kind(
    lambda result: _is_solution(result) or hasattr(result, "_worked"), "This takes a solution. Write sd.solve(frame)."
)

_KINDS = {
    "shortcuts symmetry axial flip reveal force add solutions round_answers separate one_quiz": FLAG,
    "bar node first second name": NAME,
    "*nodes *targets": Kind(
        _one_or_more(_is_name), 'Give names in quotes, such as "A" or "AB", or a list.', _unwrapped
    ),
    "*names": Kind(_one_or_more(WORD.fits), 'Give names in quotes, such as "AB", or a list.', _unwrapped),
    "path out folder feedback summary": PATH,
    "span height rise mu tolerance distance points": VALUE,
    "method notation lang numbers detail paper axis component quantity case train side gradebook column": WORD,
    "**keys **options": ANYTHING,  # the model's reader checks these
    "**named": Kind(lambda value: value is not True and value is not False, "Give a number."),
    "exact": FLAG._replace(for_text=' If that is a method, write method="{}".'),
    "count digits cycles": Kind(
        _is_whole, "Give a whole number.", lambda value: int(value) if _is_whole(value) else value
    ),
    "index": Kind(lambda key: isinstance(key, (str, slice)) or _is_whole(key), "Give a name or a whole number."),
    "title course author level": Kind(_is_text, "Give text in quotes, or a number."),
    "seed": Kind(lambda seed: isinstance(seed, bytes) or _one_or_more(_is_text)(seed), "Give a number or a word."),
    "what": Kind(_is_text, 'Give the name of a figure, such as "M".'),
    "text": Kind(WORD.fits, "loads takes the text of a model. For a path, use load."),
    "at": _list_like('["AB:1.5"]', WORD.fits),
    "*cases": Kind(_one_or_more(WORD.fits), 'Give names in quotes, such as "ULS".', _unwrapped),
    "gaps": _list_like('["fixed_end", "joints"]', WORD.fits),
    "find": _list_like('["M_BC", "reactions"]', _is_words),
    "redundants": _list_like('["Ry(B)"]', _is_words),
    "sways": _list_like('["B:x"]', _is_words),
    "spans heights EI EI_beam EI_column q H axles spacing": Kind(
        _one_or_more(lambda each: each is None or _is_value(each)),
        "Give a number or a formula, or a list of them.",
        _unwrapped,
    ),
    "supports": Kind(
        _one_or_more(lambda each: each is None or isinstance(each, (str, dict))), 'Give words such as "fixed roller".'
    ),
    "nodes": Kind(
        _table_of(ANYTHING.fits), 'Give a dict of coordinates, such as {"A": (0, 0), "B": (4, 0)}.', _as_table
    ),
    "symbols values": Kind(_table_of(lambda each: not isinstance(each, bool)), 'Give a dict, as {"L": 6}.', _as_table),
    "units": Kind(
        _table_of(_is_words),
        'Give a dict, such as {"force": "kN", "length": "m"}.',
        _as_table,
    ),
    "view": Kind(
        lambda angles: len(angles) == 2 and math.isfinite(sum(angles)),
        "Give the azimuth and the elevation in degrees, such as (-65, 22).",
        _as_floats,
    ),
    "ax": Kind(_is_a("matplotlib.axes", "Axes"), "Give one matplotlib Axes, as from plt.subplots()."),
    "frame": Kind(_is_frame, "This takes a Frame. For a model file, write sd.load(path)."),
    "solution": Kind(_is_solution, "This takes a solution. Write sd.solve(frame)."),
    "problem": Kind(
        lambda problem: _is_frame(problem) or _is_solution(problem),
        "This takes a frame or a solution. For a model file, write sd.load(path).",
    ),
    "template": Kind(
        lambda template: template is None or _is_frame(template) or _is_path(template),
        "Give a frame or a model file with an [exercise] table, or the name of a built-in family.",
    ),
    "answers": Kind(
        lambda answers: isinstance(answers, Mapping) or _is_path(answers),
        'Give a dict such as {"M_BC": -12}, or a file.',
    ),
    "roster": Kind(
        lambda roster: all(map(_is_text, roster)) if isinstance(roster, _LISTS) else _is_path(roster),
        "Give a CSV file, or a list of names.",
        _as_list,
    ),
    "ask": _list_like('["M_AB", "phi_B"]', _is_words),
    "vary": Kind(_table_of(ANYTHING.fits), 'Give a dict of lists, such as {"q": [8, 10, 12]}.', _as_table),
    "progress": Kind(callable, "Give a function, such as print."),
}
KINDS = {name: kind for names, kind in _KINDS.items() for name in names.split()}
_NONE_IF_FALSE = ("title", "units", "notation", "sways", "symbols", "redundants", "progress")  # as in `wanted and "x"`


def checked(**own_kinds: Kind) -> Callable[[Public], Public]:
    """Check a function's arguments, or those of a class's public methods. `own_kinds` are in place of `KINDS`.

    An argument that has no kind is a KeyError at import, so that none can be forgotten.
    """

    def decorate(public: Any) -> Any:
        if not isinstance(public, type):
            return _checking(public, own_kinds)
        for name, member in list(vars(public).items()):
            if inspect.isfunction(member) and not name.startswith("_") and not hasattr(member, "__wrapped__"):
                setattr(public, name, _checking(member, own_kinds))
        return public

    return decorate


def _checking(function: Callable[..., Any], own_kinds: Mapping[str, Kind]) -> Callable[..., Any]:
    call = function.__qualname__.removesuffix(".__init__")
    in_order: list[_Argument] = []
    by_name: dict[str, _Argument] = {}  # with "*" and "**" for the further arguments, if it takes any
    for each in inspect.signature(function).parameters.values():
        stars = "*" * (each.kind is each.VAR_POSITIONAL) + "**" * (each.kind is each.VAR_KEYWORD)
        kind = ANYTHING if each.name == "self" else own_kinds.get(each.name) or KINDS[stars + each.name]
        argument = _Argument(call, each.name, kind, each.default)
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            in_order.append(argument)
        if each.kind is not each.POSITIONAL_ONLY:
            by_name[stars or each.name] = argument
    unknown = _Argument(call, "", ANYTHING, inspect.Parameter.empty)  # Python itself refuses it
    further, other = by_name.pop("*", unknown), by_name.pop("**", unknown)

    @wraps(function)
    def checking(*values: Any, **named: Any) -> Any:
        return function(
            *[(in_order[i] if i < len(in_order) else further).accepted(value) for i, value in enumerate(values)],
            **{name: by_name.get(name, other).accepted(value, name) for name, value in named.items()},
        )

    return checking


class _Argument(NamedTuple):
    """One parameter of a public call."""

    call: str
    name: str
    kind: Kind
    default: Any

    def accepted(self, value: Any, keyword: str = "") -> Any:
        is_none = value is None or (value is False and self.name in _NONE_IF_FALSE)
        if is_none and self.default in (None, False, "", ()):
            return self.default
        if value is None and self.default is True:
            warn(f"{self.call}: {self.name}=None is taken as False, though the default is True. Give True or False.")
            return False
        try:
            plain = self.kind.plain(value)
            if self.kind.fits(plain):
                return plain
        except (TypeError, ValueError):
            pass
        is_data = value is None or isinstance(value, (str, bytes, Number, dict, *_LISTS))
        shown = reprlib.repr(value) if is_data else f"of the type {type(value).__name__}"
        remedy = self.kind.remedy + (self.kind.for_text.format(value[:30]) if isinstance(value, str) else "")
        raise ModelError(f"{self.call}: {keyword or self.name} cannot be {shown}. {remedy}")
