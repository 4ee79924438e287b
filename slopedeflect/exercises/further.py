"""What can be asked beyond one loading: an ordinate, IL(Ry(B), AB:2), or an envelope's value, max(M(AB:2), ULS)."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING

from ..analysis.analysis import Analysis
from ..analysis.places import distance_in
from ..calculation.lines import Key, Quantity
from ..errors import ModelError
from ..model.parts import Model
from ..typeset.tree import Letter
from .askable import Askable

if TYPE_CHECKING:
    from ..results.envelope import Combined
    from ..results.moving import Moving

_NAME = re.compile(r"\s*(IL|max|min)\s*\(\s*([^(),]+(?:\((?:[^()]|\([^()]*\))*\))?)\s*(?:[,;](.+))?\)\s*")
_QUANTITIES = {kind: Quantity("further", kind=kind) for kind in ("force", "moment", "rotation", "translation")}


@dataclass(frozen=True)
class Further(Askable):
    """It is no line of the calculation, so it is marked by its value alone."""

    what: str = field(compare=False)  # "IL", "min" or "max"
    subject: str = field(compare=False)  # such as Ry(B)
    under: str = field(compare=False)  # the place of the unit force, or the combination; none for all

    @property
    def head(self) -> str:
        return self.what

    @property
    def is_ordinate(self) -> bool:
        return self.what == "IL"

    def value(self, analysis: Analysis) -> float:
        if self.is_ordinate:
            return float(_line(analysis, self.subject, self.under).ordinate(self.under))
        return _envelope(analysis, self.under).named(self.subject, 1 if self.what == "max" else -1)[0].value

    def size(self, analysis: Analysis) -> float:
        if self.is_ordinate:
            return max(abs(value) for _, value in _line(analysis, self.subject, self.under).extremes)
        return max(abs(_envelope(analysis, self.under).named(self.subject, sign)[0].value) for sign in (-1, 1))

    def unpatterned(self, analysis: Analysis) -> list[float]:
        """What each combination gives where every part takes the same one of its two factors."""
        if self.is_ordinate:
            return []
        combined = _envelope(analysis, self.under)
        worst = combined.named(self.subject, 1 if self.what == "max" else -1)[0]
        return [float(each @ worst.effects) for pairs in combined.patterns.factors for each in pairs.T]


@lru_cache(maxsize=8)
def _line(analysis: Analysis, subject: str, place: str) -> "Moving":
    from ..results.moving import Moving  # it needs numpy, which takes a while to import

    return Moving(analysis.model, subject, [place.rpartition(":")[0] or place], None)


@lru_cache(maxsize=8)
def _envelope(analysis: Analysis, name: str) -> "Combined":
    from ..results.envelope import Combined

    return Combined(analysis.model, [name] if name else [])


def further_named(analysis: Analysis, name: str) -> Further | None:
    if not (match := _NAME.fullmatch(name)):
        return None
    what, subject, under = match[1], match[2].replace(" ", ""), (match[3] or "").strip()
    if what == "IL" and ":" not in under:
        raise ModelError(f'"{name}" does not say where the force stands. Write it as in IL(Ry(B), AB:2).')
    if what == "IL":
        moving = _line(analysis, subject, under := under.replace(" ", ""))
        moving.place_named(under)
        kind, letter = moving.effect.kind, Letter("η")
    else:
        kind, letter = _envelope(analysis, under).named(subject, 1)[1], Letter(subject[0], what)
    name = f"{what}({', '.join(filter(None, (subject, under)))})"
    return Further(name, Key(_QUANTITIES[kind], name), "forces", letter, what, subject, under)


def in_numbers(model: Model, text: str) -> str:
    """A name or a place, with the sample values put into its distance."""
    before, colon, distance = text.partition(":")
    end = ")" * ("(" in before)
    if not colon:
        return text
    at = distance_in(model, distance.removesuffix(end)).xreplace(model.samples)
    return f"{before}:{f'{float(at):.12g}' if at.is_number else at}{end}"
