"""Finding a quantity by any name that a book or a student gives it: `M(BC,B)`, `M_BC`, `θB` or `joint B`."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from typing import Generic, NamedTuple, TypeVar

from ..errors import ModelError, listed, suggestion
from ..typeset.tree import Letter
from .lettering import spelt

Item = TypeVar("Item")

OTHER_HEADS = {
    "phi": ("phi", "theta", "Omega", "φ", "ϕ", "θ", "Ω"),
    "psi": ("ψ",),
    "Delta": ("Δ", "∆"),
    "FEM": ("𝔐", "M0", "MF"),
}
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Name(NamedTuple):
    """Our own name for a quantity, such as M(BC,B), and the `letter` under which a book has it, if any."""

    text: str
    letter: Letter | None = None

    @property
    def head(self) -> str:
        return self.text.partition("(")[0].partition(" ")[0]

    def in_formulas(self) -> set[str]:
        """As a textbook has it, in a form that may stand in a formula."""
        if self.letter is None:
            return set()
        heads = {self.letter.base, spelt(Letter(self.letter.base, sup=self.letter.sup))}
        heads = {self.head, *OTHER_HEADS[self.head]} if self.head in OTHER_HEADS else heads
        sub = self.letter.sub.replace("′", "'")
        sub = sub.removeprefix("0,") if self.head == "FEM" else sub
        subs = {sub.replace(",", "_"), sub.replace(",", ""), sub.translate(_LOWERED)}
        return {head + gap + each for head in heads for gap in ("_", "") for each in subs}

    def spellings(self, is_only_sway: bool) -> set[str]:
        head, where = self.head, self.text[len(self.head) + 1 :].removesuffix(")")
        heads = (head, *OTHER_HEADS.get(head, ()))
        names = {self.text, *(f"{each}({where})" for each in heads), *(heads if is_only_sway else ())}
        names |= {*self.in_formulas(), spelt(self.letter)} if self.letter else set()
        names |= {f"DF_{self.letter.sub}"} if self.letter and head == "DF" else set()  # whose letter may be μ
        return names | (
            {f"{head}_{where}", f"{head[0]}_{where}{head[1]}"} if re.fullmatch("[Ru][xyz]", head) else set()
        )


class Spellings(Generic[Item]):
    """Exact spellings come first, and then any letter case."""

    def __init__(self, items: Mapping[Name, Item], what: str, respell: Callable[[str], str] = str) -> None:
        """`respell` is tried on a name that is not found as it stands."""
        self.items, self.what, self.respell = items, what, respell
        self.has_one_sway = sum(name.head == "Delta" for name in items) == 1

    @cached_property
    def _tables(self) -> list[dict[str, list[Name]]]:
        exact: dict[str, list[Name]] = defaultdict(list)
        for name in self.items:
            for spelling in _plain_spellings(name, self.has_one_sway and name.head in ("Delta", "sway")):
                exact[spelling].append(name)
        folded: dict[str, list[Name]] = defaultdict(list)
        for spelling, meant in exact.items():
            folded[spelling.casefold()] += [name for name in meant if name not in folded[spelling.casefold()]]
        return [exact, folded]

    def _meant(self, spelling: str) -> list[Name]:
        plain, (exact, folded) = _plain(spelling), self._tables
        return exact.get(plain) or folded.get(plain.casefold()) or []

    def get(self, spelling: str) -> Item | None:
        meant = self._meant(spelling) or self._meant(self.respell(spelling))
        return self.items[meant[0]] if len({self.items[name] for name in meant}) == 1 else None

    def __getitem__(self, spelling: object) -> Item:
        if (item := self.get(str(spelling))) is not None:
            return item
        if meant := self._meant(str(spelling)) or self._meant(self.respell(str(spelling))):
            raise ModelError(
                f'"{spelling}" can mean {listed((name.text for name in meant), "or")}. Write one of those.'
            )
        alike = [name.text for name in self.items if name.head == re.split(r"[(_ ]", str(spelling).strip())[0]]
        advice = suggestion(str(spelling), alike or [name.text for name in self.items])
        raise ModelError(f'"{spelling}" is not {self.what}. {advice}')


@lru_cache(maxsize=4096)
def _plain_spellings(name: Name, is_only_sway: bool) -> frozenset[str]:
    return frozenset(map(_plain, name.spellings(is_only_sway)))


def _plain(name: str) -> str:
    name = unicodedata.normalize("NFKC", re.sub("[′’]", "'", name).replace("𝔐", "FEM"))
    return re.sub(r"[\s_{}]", "", name if "(" in name else name.replace(",", "")).replace(";", ",")
