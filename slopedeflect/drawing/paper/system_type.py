"""Labels as SVG text, for a browser to set in its own Times. That needs no matplotlib, which is slow to fetch."""

from collections.abc import Iterator
from functools import lru_cache
from html import escape
from typing import NamedTuple

from .labels import SCRIPT, SUB, SUP, Parts, Root, Scripts, Sign, parts_of

FAMILY = "'Times New Roman','STIX Two Text','Liberation Serif',Times,serif"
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


def _flattened(parts: Parts, size: float = 1.0, rise: float = 0.0) -> Iterator[_Span]:
    for part in parts:
        if isinstance(part, Scripts):
            for script, shift in zip(part, (SUB, SUP)):
                yield from _flattened(script, size * SCRIPT, rise + size * shift)
        elif isinstance(part, Root):
            is_bare = all(isinstance(each, Sign) and each.text.isalnum() for each in part.of)
            yield from _flattened(("√", *part.of) if is_bare else ("√(", *part.of, ")"), size, rise)
        elif isinstance(part, Sign):
            yield _Span(part.text.replace("⋅", "·"), part.is_italic, size, rise)  # which every Times has
        elif isinstance(part, str) or part > 0.1:
            yield _Span(part if isinstance(part, str) else " ", False, size, rise)


@lru_cache(maxsize=4096)
def _spans(label: str) -> tuple[_Span, ...]:
    return tuple(_flattened(parts_of(label)))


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
