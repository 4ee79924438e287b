"""What the worked solutions of influence lines and envelopes share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..analysis.analysis import Analysis
from ..calculation.units import unit_of
from ..model.parts import Model
from ..typeset.document import Block, Inline
from ..typeset.tree import Math, Words
from .language import Language, Part, inline, language
from .page import Page

if TYPE_CHECKING:
    from ..results.measures import Measures


class Manner(NamedTuple):
    """How it is to be written. `at` has more places, such as "AB:1.5"."""

    words: Language | None = None
    digits: int = 4
    detail: str = "full"
    numbers: str | None = None
    at: tuple[str, ...] = ()

    @property
    def exact(self) -> bool | None:
        return True if self.numbers in ("symbolic", "fractions") else None


class Working(ABC):
    """A result that has steps of its own. Each is its key, its title and its blocks."""

    page: Page

    def __init__(self, model: Model, measures: "Measures", manner: Manner, subject: str) -> None:
        self.model, self.measures, self.manner = model, measures, manner
        self.words = (manner.words or language("en")).about(subject)

    @abstractmethod
    def summary(self) -> Iterator[Block]: ...

    @abstractmethod
    def opening(self) -> Iterator[Block]: ...

    @abstractmethod
    def steps(self) -> Iterator[tuple[str, str, Iterable[Block]]]: ...

    def page_of(self, analysis: Analysis, with_EI: bool = True) -> Page:
        fractions = self.manner.numbers == "fractions"
        page = Page(analysis, self.words, self.manner.digits, fractions, self.manner.detail == "brief")
        if with_EI:
            page.keep_EI_as_factor()
        return page

    def step(self, key: str, blocks: Iterable[Block]) -> tuple[str, str, Iterable[Block]]:
        return key, self.words.text(f"titles.{key}"), blocks

    def number(self, value: float, kind: str) -> Math:
        return self.measures.math(value, kind, self.manner.digits)

    def heading(self, text: Part, kind: str) -> Inline:
        """Of a column, with its unit unless symbols carry that."""
        unit = unit_of(self.model, kind) if self.measures.factor(kind) == 1 else ""
        return inline(text, *((" (", Words(unit), ")") if unit else ()))
