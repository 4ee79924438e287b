"""What is allowed, and yet more often a slip than meant."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import combinations, islice

import sympy

from ..algebra.field import Expr
from ..errors import listed
from ..model.copies import Bars
from ..model.parts import Model
from ..model.samples import LENGTH_ROLES, LOAD_ROLES, STIFFNESS_ROLES
from ..typeset.tree import letter_for
from .formula import plain_spelling, split_name
from .units import UNIT_NAMES

MOST_SYMBOLS = 200
MOST_OF_A_KIND = 5
_DISTANCES = ("x", "X", "y", "z", "xi", "ξ")
_CAN_VARY = ("intensity", "temperature", "stiffness", "multiple", "section", "axial", "modulus")
_WORDS_AFTER_A_NUMBER = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)? ?/?[A-Za-z][\w/^()]*")
_THOUSANDS_WITH_A_POINT = re.compile(r"[-−+]?([1-9]\d{0,2})\.(\d00) ?[A-Za-z].*")
_OFTEN_LARGE = ("force", "intensity", "modulus", "stiffness", "axial", "spring")
_LOOKALIKES = str.maketrans("lI1|O0", "llllOO")


def _as_seen(name: str) -> str:
    return unicodedata.normalize("NFKC", name).translate(_LOOKALIKES)


def symbol_doubts(model: Model) -> Iterator[str]:
    roles = {symbol.name: role for symbol, role in list(model.roles.items())[:MOST_SYMBOLS]}
    declared = {symbol.name for symbol in model.samples}
    names = sorted(roles.keys() | set(list(declared)[:MOST_SYMBOLS]))

    def family(name: str) -> object:
        return next((kind for kind in (LENGTH_ROLES, LOAD_ROLES, STIFFNESS_ROLES) if roles.get(name) in kind), None)

    for first, second in combinations(names, 2):
        if {first, second} <= declared:
            continue
        related = family(first) == family(second) or not {first, second} <= roles.keys()
        if _as_seen(first) == _as_seen(second) or (first.lower() == second.lower() and related):
            yield f"{first} and {second} look alike, but are two symbols. If that is meant, list both under [symbols]."
    for name in sorted(roles.keys() - declared):
        if len(parts := split_name(name, [other for other in names if other != name])) > 1:
            yield (
                f"{name} is a symbol of its own here, and not {'*'.join(parts)}. For the product, write it so or "
                f"list {listed(dict.fromkeys(parts))} under [symbols]; for a symbol of its own, list {name} there."
            )
        elif len(name) > 2 and not re.search(r"[\d_]", name) and (near := get_close_matches(name, UNIT_NAMES, 1, 0.8)):
            yield f"{name} is taken as a symbol. If it is a unit, write {near[0]}."


def formula_doubts(model: Model) -> Iterator[str]:
    for symbol, role in model.roles.items():
        if symbol.name in _DISTANCES and role in _CAN_VARY and symbol not in model.samples:
            yield (
                f"{symbol} is taken as a constant. If it is the distance from the bar's first node, add "
                f'along = "{symbol}" to the load or the bar. If not, list {symbol} under [symbols].'
            )
    calls = {call for expr, _ in model.uses for call in expr.atoms(sympy.sin, sympy.cos, sympy.tan)}
    for call in sorted((call for call in calls if call.args[0].is_Rational and abs(call.args[0]) > 7), key=str):
        yield f"{call} is in radians. For degrees, write {call.func}({float(call.args[0]):g}°)."
    angles = {*(bar.roll for bar in Bars.of(model.bars).originals), *(each.angle for each in model.supports.values())}
    for angle in sorted((each for each in angles if each and (each / sympy.pi).is_Rational), key=str):
        yield f'The angle {angle} is in degrees. For radians, write "{angle} rad".'


def written_doubts(model: Model, texts: Sequence[tuple[str, Expr, str]]) -> Iterator[str]:
    """`texts` has each value that was given in quotes, with what it was read as, and its role."""
    endings = {raw: _WORDS_AFTER_A_NUMBER.fullmatch(plain_spelling(raw).strip()) for raw, _, _ in texts}
    elsewhere = {each for raw, expr, _ in texts if not endings[raw] for each in expr.free_symbols}
    for raw, expr, role in texts:
        strange = sorted(expr.free_symbols - elsewhere - model.samples.keys(), key=str) if model.units else []
        if names := [each.name for each in strange if _may_be_a_unit(each.name, role)]:
            yield (
                f'{names[0]} in "{raw}" is no unit that fits there, and is taken as a symbol. Check the unit, or '
                f"list {names[0]} under [symbols]."
            )
        elif (dotted := _THOUSANDS_WITH_A_POINT.fullmatch(raw.strip())) and role in _OFTEN_LARGE:
            yield f'"{raw}" has a decimal point. If it sets off thousands, write {dotted[1]}{dotted[2]}.'
        elif re.fullmatch(r"[1-9]\d*-\d\d?", raw.strip()):
            yield f'"{raw}" is taken as a difference, {expr}. For feet and inches write 12 ft 6 in; for a power, 1e-5.'
    for symbol, role in model.roles.items():
        is_word = symbol.name in (*model.nodes, "L", "l", "ℓ") or re.match("mid|cent|end$|start$", symbol.name)
        if role == "position" and is_word and symbol not in model.samples:
            yield (
                f"{symbol} is taken as a symbol for a distance, and is neither a node nor the bar's length. "
                f"Give the distance from the bar's first node, or list {symbol} under [symbols]."
            )


def _may_be_a_unit(name: str, role: str) -> bool:
    if len(name) == 1:
        return name in ("k", "K", "T", "t", "N", "m") and role in ("force", "intensity")
    is_greek = letter_for(name).base != name.rstrip("0123456789")
    return bool(re.fullmatch(r"[A-Za-z]{2,}\d?", name)) and not (is_greek or name[0] in "EGI")


def layout_doubts(model: Model, touching: Iterable[tuple[str, str]], dropped: Sequence[str]) -> Iterator[str]:
    """`touching` has the nodes that lie on a bar, with that bar. The supports of the `dropped` nodes hold no bar."""
    if dropped:
        yield (
            f"No bar ends at {listed(dropped)} or passes through it, so the support there holds nothing. "
            "Put the node exactly on a bar, or remove it."
        )
    if bare := [node for node in model.loose if node not in dropped]:
        yield f"No bar ends at {listed(bare)}, so that plays no part. Add a bar, or remove the node."
    pairs: dict[frozenset[str], list[str]] = {}
    joined = set(Bars.of(model.bars).ends)
    if len(joined) < len(model.bars) or not joined.isdisjoint([(second, first) for first, second in joined]):
        for name, bar in model.bars.items():
            pairs.setdefault(frozenset(bar.nodes), []).append(name)
    for names in [names for names in pairs.values() if len(names) > 1][:MOST_OF_A_KIND]:
        yield f"{listed(names)} join the same two nodes, and each carries load. Remove one if it is a repeat."
    for node, name in islice(((node, name) for node, name in touching if node in model.nodes), MOST_OF_A_KIND):
        halves = listed(end + node for end in model.bars[name].nodes)
        yield f"{node} lies on the bar {name} but is not joined to it. To join them, split the bar into {halves}."
