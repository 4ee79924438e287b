"""Keys and keywords as people spell them: in any letter case, and by their usual other names."""

import unicodedata
from collections.abc import Iterable, Mapping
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
    "combinations": "combination combos combinaisons",
    "trains": "train vehicles convois",
}
_LOAD_SYNONYMS = {
    "bar": "bars member members element beam barre barres",
    "node": "nodes joint noeud nœud",
    "case": "load_case cas",
    "from": "from_",
    "dT": "ΔT",
    "alpha": "α",
}
_SUPPORT_WORDS = {
    "fixed": "fix clamped clamp built-in encastre encastrement",
    "pinned": "pin hinge hinged articulation articule rotule",
    "roller": "rollers rouleau appui-simple",
    "guided": "guide slider sliding-clamp glissiere encastrement-glissant",
}
_STIFFNESS_KEYS = ("EI", "E", "I", "section", "EA", "A", "axial", "GAs", "G", "nu", "along")
BAR_KEYS = ("nodes", *_STIFFNESS_KEYS, "hinges", "releases", "truss")
PLANE_BAR_KEYS = ("joints", "EI_steps", "haunch")
SPACE_BAR_KEYS = ("EIy", "EIz", "Iy", "Iz", "GJ", "J", "roll")
SUPPORT_KEYS = ("type", "fix", "springs", "angle")
_LOAD_KEYS = (
    "node bar at fx fy fz fn mx my mz dx dy dz rx ry rz qx qy qz qn from to per along alpha dT top bottom depth misfit "
    "unit_weight case"
)
LOAD_KEYS = tuple(_LOAD_KEYS.split())


def is_rigid(raw: object) -> bool:
    return isinstance(raw, str) and raw.strip().lower() in ("rigid", "rigide", "infinite", "infinity", "infini", "∞")


def folded(word: object) -> str:
    """In lower case, without accents, and with a hyphen between words."""
    letters = unicodedata.normalize("NFD", str(word).strip().lower())
    return "-".join("".join(c for c in letters if not unicodedata.combining(c)).split())


class _Spellings:
    """The keys of one table, each of which is known by several spellings."""

    def __init__(self, keys: Iterable[str], synonyms: Mapping[str, str] | None = None) -> None:
        self.known = {
            folded(other): key for key, others in (synonyms or {}).items() for other in (key, *others.split())
        }
        self.known |= {folded(key): key for key in keys}
        self.keys = set(self.known.values())

    def proper(self, word: Any) -> Any:
        return self.known.get(folded(word), word)

    def __call__(self, raw: Any) -> Any:
        """The table with its keys respelt. If two spellings give one key, one is left as it is, to be refused."""
        if not isinstance(raw, Mapping) or raw.keys() <= self.keys:
            return raw
        result = {}
        for key, value in raw.items():
            proper = self.proper(key)
            result[key if proper in raw or proper in result else proper] = value
        return result


_top = _Spellings(("format", "notation", "sways", "exercise"), _SYNONYMS)
_bar = _Spellings(BAR_KEYS + PLANE_BAR_KEYS + SPACE_BAR_KEYS, {"nu": "ν", "releases": "release"})
_support = _Spellings(SUPPORT_KEYS)
_lower = _Spellings(("b", "h", "d", "t", "force", "length", "x", "y", "z", "rx", "ry", "rz", "ask", "require", "vary"))
load_spelling = _Spellings(LOAD_KEYS, _LOAD_SYNONYMS)
top_key = _top.proper
support_kind = _Spellings((), _SUPPORT_WORDS).proper


def _within(entry: Any, key: str, change: Any) -> Any:
    return {**entry, key: change(entry[key])} if isinstance(entry, Mapping) and key in entry else entry


def bar_spelling(raw: Any) -> Any:
    return _within(_bar(raw), "section", _lower)


def support_spelling(raw: Any) -> Any:
    def directions(fix: Any) -> list[Any]:
        return [
            folded(each) if isinstance(each, str) else each
            for each in (fix if isinstance(fix, (list, tuple)) else [fix])
        ]

    return _within(_within(_support(raw), "springs", _lower), "fix", directions)


def respelt(tables: Mapping[str, Any]) -> dict[str, Any]:
    """The tables of a model with every key in its own spelling. Names are left as they are."""

    def each(change: Any) -> Any:
        return lambda raw: {name: change(entry) for name, entry in raw.items()} if isinstance(raw, Mapping) else raw

    def symbols(raw: Any) -> Any:
        plain = {plain_spelling(name): value for name, value in raw.items()} if isinstance(raw, Mapping) else raw
        return plain if not isinstance(raw, Mapping) or len(plain) == len(raw) else raw

    result = _top(tables)
    changes: dict[str, Any] = {
        "bars": each(bar_spelling),
        "supports": each(support_spelling),
        "defaults": bar_spelling,
        "symbols": symbols,
        "units": _lower,
        "exercise": _lower,
        "loads": lambda raw: list(map(load_spelling, raw)) if isinstance(raw, list) else load_spelling(raw),
    }
    for key, change in changes.items():
        result = _within(result, key, change)
    return dict(result)
