"""Labels as SVG text, for a browser to set in its own Times. That needs no matplotlib, which is slow to fetch."""

import re
from collections.abc import Iterator
from functools import lru_cache
from html import escape
from typing import NamedTuple

FAMILY = "'Times New Roman','STIX Two Text','Liberation Serif',Times,serif"
SCRIPT = 0.7  # the size of a subscript or an exponent
_SHIFTS = {"_": -0.17, "^": 0.38}
_SIGNS = {"varphi": "φ", "prime": "′", "backslash": "\\", "cdot": "·", "times": "×", "hspace": "", "sqrt": "√"}
_TOKEN = re.compile(r"\\hspace\{[^}]*\}|\\[A-Za-z]+ ?|\\.|.")
RUN = re.compile(r"(?<!\\)\$.*?(?<!\\)\$|(?:\\\$|[^$])+")  # a formula, or the words between two
# Roughly, in ems. Each label is then stretched to the width that was kept for it.
_WIDTHS = {
    letter: width
    for width, letters in {
        0.26: " .,;:·′'’ijlt|/",
        0.34: "()frI-²³",
        0.43: "acesz",
        0.57: "+−=×√FPSφ",
        0.68: "ABCDEGHKLNOQRTUVXYZΔw",
        0.84: "MWm%𝔐",
    }.items()
    for letter in letters
}


class _Span(NamedTuple):
    text: str
    is_italic: bool = False
    size: float = 1.0
    rise: float = 0.0


def _formula(tokens: Iterator[str], size: float = 1.0, rise: float = 0.0, is_upright: bool = False) -> Iterator[_Span]:
    """Up to the brace that closes this group. It reads what `Mathtext` prints, and no more."""
    before = ""
    for token in (token.rstrip() or " " for token in tokens):
        if token == "}":
            return
        if token == "{" and before in _SHIFTS:
            yield from _formula(tokens, size * SCRIPT, rise + size * _SHIFTS[before], is_upright)
        elif token == "{":
            group = list(_formula(tokens, size, rise, is_upright or before == r"\mathrm"))
            is_bracketed = before == r"\sqrt" and not "".join(each.text for each in group).isalnum()
            yield from (_Span("(", False, size, rise), *group, _Span(")", False, size, rise)) if is_bracketed else group
        elif token not in (*_SHIFTS, r"\mathrm", r"\mathfrak"):
            text = _SIGNS.get(token[1:].partition("{")[0], token[1:] or " ") if token[0] == "\\" else token
            yield _Span(text.replace("-", "−"), text.isalpha() and text != "Δ" and not is_upright, size, rise)
        before = token


@lru_cache(maxsize=4096)
def _spans(label: str) -> tuple[_Span, ...]:
    spans: list[_Span] = []
    for run in RUN.findall(label):
        spans += _formula(iter(_TOKEN.findall(run[1:-1]))) if run[0] == "$" else [_Span(run.replace(r"\$", "$"))]
    return tuple(span for span in spans if span.text)


def extent(label: str) -> tuple[float, float, float]:
    """Its width, and how far it reaches above and below its baseline, in ems."""
    spans = _spans(label)
    width = sum(span.size * _WIDTHS.get(letter, 0.5) for span in spans for letter in span.text)
    descents = (0.2 * span.size * any(letter in span.text for letter in "gjpqy(),φψ") - span.rise for span in spans)
    return width, max([0.68, *(span.rise + 0.68 * span.size for span in spans)]), max([0.0, *descents])


def tspans(label: str, size: float) -> str:
    """What goes inside a text element of that size. A user's text is never markup."""
    parts, level = [], 0.0
    for span in _spans(label):
        style = ' font-style="italic"' * span.is_italic + f' font-size="{span.size * size:.3g}"' * (span.size != 1)
        shift = f' dy="{(level - span.rise) * size:.3g}"' * (level != span.rise)
        parts.append(f"<tspan{style}{shift}>{escape(span.text)}</tspan>")
        level = span.rise
    return "".join(parts)
