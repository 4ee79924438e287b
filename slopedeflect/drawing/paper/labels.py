"""A label taken apart again, so that it can be set in type. This reads what `Mathtext` prints, and no more."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

SCRIPT = 0.7  # the size of a subscript or an exponent
SUB, SUP = -0.15, 0.41  # how far each is raised, in ems
_RUN = re.compile(r"(?<!\\)\$.*?(?<!\\)\$|(?:\\\$|[^$])+")  # a formula, or the words between two
_TOKEN = re.compile(r"\\(?:hspace|mathfrak)\{[^}]*\}|\\[A-Za-z]+ ?|\\.|.")
_GAPS = {" ": 0.2, r"\ ": 0.33}
_SIGNS = {"-": "−", r"\varphi": "φ", r"\prime": "′", r"\backslash": "\\", r"\cdot": "⋅", r"\times": "×"}
_SIGNS[r"\mathfrak{M}"] = "𝔐"


class Sign(NamedTuple):
    """One character of a formula."""

    text: str
    is_italic: bool = False


class Scripts(NamedTuple):
    """Of what comes before them. One of the two may be empty."""

    sub: "Parts"
    sup: "Parts"


class Root(NamedTuple):
    of: "Parts"


Parts: TypeAlias = tuple[str | float | Sign | Scripts | Root, ...]  # a string is words, and a number a gap in ems


def _group(tokens: Iterator[str], is_upright: bool = False) -> Parts:
    """Up to the brace that closes it."""
    parts: Parts = ()
    before = ""
    for token in (token.strip() if token[1:2].isalpha() else token for token in tokens):
        if token == "}":
            break
        if token == "{":
            inside = _group(tokens, is_upright or before == r"\mathrm")
            if before == "^" and parts and isinstance(last := parts[-1], Scripts) and not last.sup:
                parts = (*parts[:-1], Scripts(last.sub, inside))
            elif before in ("_", "^"):
                parts += (Scripts(inside, ()) if before == "_" else Scripts((), inside),)
            else:
                parts += (Root(inside),) if before == r"\sqrt" else inside
        elif token in _GAPS or token.startswith(r"\hspace"):
            parts += (_GAPS.get(token) or float(token.partition("{")[2][:-1]),)
        elif token not in ("_", "^", r"\mathrm", r"\sqrt"):
            text = _SIGNS.get(token, token[-1])
            parts += (Sign(text, text.isalpha() and not (is_upright or "Α" <= text <= "Ω" or text == "𝔐")),)
        before = token
    return parts


@lru_cache(maxsize=4096)
def parts_of(label: str) -> Parts:
    parts: Parts = ()
    for run in _RUN.findall(label):
        parts += _group(iter(_TOKEN.findall(run[1:-1]))) if run[0] == "$" else (run.replace(r"\$", "$"),)
    return parts
