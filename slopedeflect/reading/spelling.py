"""Keys and keywords as people spell them: in any letter case, and by their usual other names."""

import unicodedata
from collections.abc import Mapping
from typing import Any

from .formula import plain_spelling

_SYNONYMS = {
    "bars": "members member elements beams bar barres",
    "nodes": "node joints points noeuds nœuds",
    "supports": "support appuis",
    "loads": "load charges",
    "symbols": "symbol parameters variables symboles",
    "defaults": "default",
    "title": "titre",
    "units": "unit unites",
}
_LOAD_SYNONYMS = {"bar": "member element beam barre", "node": "joint noeud nœud", "from": "from_", "dT": "ΔT"}
_SUPPORT_WORDS = {
    "fixed": "fix clamped clamp built-in encastre encastrement",
    "pinned": "pin hinge hinged articulation articule rotule",
    "roller": "rollers rouleau appui-simple",
}
_BAR_KEYS = "nodes EI E I section EA A axial GAs hinges G nu joints EI_steps haunch EIy EIz Iy Iz GJ J roll"
_LOAD_KEYS = (
    "node bar at fx fy fz fn mx my mz dx dy dz rx ry rz qx qy qz qn from to per alpha dT top bottom depth misfit"
)


def folded(word: object) -> str:
    """In lower case, without accents, and with a hyphen between words."""
    letters = unicodedata.normalize("NFD", str(word).strip().lower())
    return "-".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def _lookup(keys: str, synonyms: Mapping[str, str] | None = None) -> dict[str, str]:
    known = {folded(other): key for key, others in (synonyms or {}).items() for other in (key, *others.split())}
    return known | {folded(key): key for key in keys.split()}


_TOP = _lookup("format notation sways exercise", _SYNONYMS)
_BAR = _lookup(_BAR_KEYS, {"nu": "ν"})
_LOAD = _lookup(_LOAD_KEYS, _LOAD_SYNONYMS | {"alpha": "α"})
_SUPPORT = _lookup("type fix springs angle")
_KINDS = _lookup("", _SUPPORT_WORDS)
_LOWER = _lookup("b h d t force length x y z rx ry rz ask require vary")
_EXACT = {id(known): set(known.values()) for known in (_TOP, _BAR, _LOAD, _SUPPORT, _LOWER)}


def top_key(word: str) -> str:
    return _TOP.get(folded(word), word)


def support_kind(word: object) -> str:
    return _KINDS.get(folded(word), str(word))


def _respelt(raw: Any, known: Mapping[str, str]) -> Any:
    """Two spellings of one key stay apart, so that the second is refused rather than lost."""
    if not isinstance(raw, Mapping) or raw.keys() <= _EXACT[id(known)]:
        return raw
    result = {key: value for key, value in raw.items() if known.get(folded(key)) == key}
    names: dict[str, str] = {}
    for key in raw:
        proper = key if key in result else known.get(folded(key), key)
        names[key] = proper if key in result or proper not in (*result, *names.values()) else key
    return {names[key]: value for key, value in raw.items()}


def _within(entry: Any, key: str, change: Any) -> Any:
    return {**entry, key: change(entry[key])} if isinstance(entry, Mapping) and key in entry else entry


def _lower(raw: Any) -> Any:
    return _respelt(raw, _LOWER)


def bar_spelling(raw: Any) -> Any:
    return _within(_respelt(raw, _BAR), "section", _lower)


def load_spelling(raw: Any) -> Any:
    return _respelt(raw, _LOAD)


def support_spelling(raw: Any) -> Any:
    def directions(fix: Any) -> Any:
        return (
            [folded(each) if isinstance(each, str) else each for each in fix]
            if isinstance(fix, (list, tuple))
            else directions([fix])
        )

    return _within(_within(_respelt(raw, _SUPPORT), "springs", _lower), "fix", directions)


def respelt(tables: Mapping[str, Any]) -> dict[str, Any]:
    """The tables of a model with every key in its own spelling. Names are left as they are."""

    def each(change: Any) -> Any:
        return lambda raw: {name: change(entry) for name, entry in raw.items()} if isinstance(raw, Mapping) else raw

    def symbols(raw: Any) -> Any:
        plain = {plain_spelling(name): value for name, value in raw.items()} if isinstance(raw, Mapping) else raw
        return plain if not isinstance(raw, Mapping) or len(plain) == len(raw) else raw

    result = _respelt(tables, _TOP)
    changes = {
        "bars": each(bar_spelling),
        "supports": each(support_spelling),
        "defaults": bar_spelling,
        "symbols": symbols,
    }
    changes |= {"units": _lower, "exercise": _lower}
    changes["loads"] = lambda raw: list(map(load_spelling, raw)) if isinstance(raw, list) else load_spelling(raw)
    for key, change in changes.items():
        result = _within(result, key, change)
    return dict(result)
