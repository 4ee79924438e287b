"""What every step of a worked solution draws on: the analysis, the notation, the language and the style of numbers."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..algebra.exact import Exact
from ..algebra.field import Expr, Scalar
from ..algebra.linear import Linear
from ..calculation.style import Style
from ..calculation.units import unit_of
from ..model.samples import unsampled
from ..results.view import View
from ..typeset.breaking import width
from ..typeset.document import Block, Display, Formulas, Inline, Paragraph, Picture, Table
from ..typeset.tree import Letter, Math, equal, letter_for, product, total
from .language import Language, Part, inline

if TYPE_CHECKING:
    from ..drawing import Wording

SHORT = 9.0  # ems: a value up to this width is put into a formula; a longer one is referred to by its letter


class Working:
    def __init__(self, view: View, language: Language, digits: int, fractions: bool, brief: bool) -> None:
        self.view, self.words, self.brief = view, language, brief
        self.model, self.structure, self.field = view.model, view.structure, view.field
        self.method, self.notation, self.lettering = view.method, view.notation, view.lettering
        self.style = Style(view.model, view.field, digits, fractions)
        self.style.name_denominators(view.analysis.values.values())
        self.data, self.result = self.style.data, self.style.result
        self.s = self.length(view.notation.length)

    @cached_property
    def in_numbers(self) -> "Working | None":
        """The same at the sample values, if the user gave them all."""
        if not self.field.exact:
            return self
        if unsampled(self.model):
            return None
        return Working(self.view.sampled, self.words, self.style.digits, False, self.brief)

    @cached_property
    def wording(self) -> "Wording":
        from ..drawing import Wording

        return Wording(self.words.point, self.style.digits, False, self.words.phrases.get("figure", {}))

    def say(self, key: str, count: int = 1, **parts: Part) -> Paragraph:
        return Paragraph(self.words(key, count, **parts))

    def sentences(self, *sentences: Inline) -> Paragraph:
        return Paragraph(inline(*(part for sentence in sentences if sentence for part in (" ", sentence)))[1:])

    def names(self, names: Iterable[str]) -> dict[str, Any]:
        """The parts `names` and `count` of a phrase."""
        every = list(dict.fromkeys(names))
        return {"names": self.words.listed(every), "count": len(every)}

    def plate(self, what: str, caption: Inline) -> Iterator[Block]:
        """A plate of small figures, cut to fit the pages, with its caption under the last part."""
        from ..drawing import plate_pages

        pages = plate_pages(self.view, what, self.wording)
        yield from (Picture(what, caption if page is pages[-1] else (), page) for page in pages)

    def line(self, *sides: Math, tag: str = "", kind: str = "") -> Display:
        """A chain of equal things. In brief, only its two ends."""
        kept = (sides[0], sides[-1]) if self.brief else sides
        return Display(equal(*kept), tag, unit_of(self.model, kind) if kind else "")

    def outcome(self, *sides: Math, value: Scalar, kind: str = "") -> Display:
        """A chain that ends in a result, with its unit if it is a plain number."""
        plain = value and not self.is_symbolic(value)
        return self.line(*sides, self.result(value), kind=kind if plain else "")

    def is_symbolic(self, value: Scalar) -> bool:
        return isinstance(self.field, Exact) and bool(self.field.symbols(value))

    def given(self, expr: Expr) -> Math:
        return self.data(self.field.of(expr))

    def put(self, letter: Math, value: Scalar) -> Math:
        """The value, to stand in a formula, unless it is too long."""
        written = self.result(value)
        return written if width(written) <= SHORT else letter

    def local(self, base: str, value: Math | None = None, sub: str = "") -> Letter:
        """A formula's own letter. It is primed where the model uses the same one for something else."""
        letter = Letter(base, sub)
        clash = value != letter and any(letter_for(symbol.name) == letter for symbol in self.model.roles)
        return Letter(base, sub, "′") if clash else letter

    def length(self, base: str, value: Math | None = None) -> Letter:
        """The letter for a bar's length. It is ℓ where the model uses the usual one for something else."""
        lengths = (
            {value} if value else {self.data(member.length) for member in islice(self.structure.members.values(), 50)}
        )
        usual = lengths == {Letter(base)} or self.local(base) == Letter(base)
        return Letter(base) if usual else self.local("ℓ")

    def sign(self, value: Scalar) -> int:
        return -1 if self.field.approx(value) < 0 else 1

    def is_zero(self, value: Scalar, scale: float = 1e-3) -> bool:
        return self.field.is_zero(value, scale)

    def with_values(self, form: Linear, values: Mapping[Any, Scalar], letters: Mapping[Any, Math]) -> Math:
        """The form with the value of each unknown put in, and EI cancelled between the two."""
        common = self.style.common_stiffness(form.terms.values())
        terms = (
            product(self.data(form.terms[key] / common), self.result(values[key] * common))
            for key in letters
            if key in form.terms
        )
        return total([*terms, self.data(form.constant)])


def formulas(lines: Iterable[Display]) -> Iterator[Block]:
    if kept := tuple(lines):
        yield Formulas(kept)


def table(header: Iterable[Part], rows: Iterable[Iterable[Part]], text_columns: int = 1) -> Table:
    return Table(tuple(map(inline, header)), tuple(tuple(map(inline, row)) for row in rows), text_columns)
