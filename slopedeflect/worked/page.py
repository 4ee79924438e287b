"""What every step of a worked solution draws on: the lines, the pen that writes them, and the language."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..analysis.analysis import Analysis
from ..bars.curves import Curve
from ..bars.stations import Segment
from ..calculation.lines import Line, Quantity
from ..calculation.pen import Pen
from ..model.places import Action, Whole
from ..model.samples import unsampled
from ..results.points import in_distance
from ..typeset.document import Block, Display, Formulas, Inline, Paragraph, Picture, Table
from ..typeset.tree import Letter, Math, equal
from .language import Language, Part, inline

if TYPE_CHECKING:
    from ..drawing import Wording

MOST_NAMES = 4  # in one row of a table


class Page:
    """One analysis, as it is to be printed: in a language, to some digits, in full or in brief."""

    def __init__(self, analysis: Analysis, language: Language, digits: int, fractions: bool, brief: bool) -> None:
        self.analysis, self.lines, self.brief = analysis, analysis.lines, brief
        self.is_truss = analysis.loading.is_truss
        self.words = language.for_truss() if self.is_truss else language
        self.model, self.structure, self.linkage = analysis.model, analysis.structure, analysis.linkage
        self.notation, self.lettering, self.members = analysis.notation, analysis.lettering, analysis.structure.members
        self.style = analysis.styled(digits, fractions)
        self.pen = Pen(self.lettering, self.style, analysis.letters, analysis.state.cleaned)
        if analysis.options.method == "matrix":  # k is then the bar's matrix
            self.pen.general.way = "2EI/L"
        self.general, self.value = self.pen.general, self.pen.value

    @cached_property
    def in_numbers(self) -> "Page | None":
        """The same at the sample values, if the user gave them all."""
        if not self.analysis.field.exact:
            return self
        return (
            None
            if unsampled(self.model)
            else Page(self.analysis.sampled, self.words, self.style.digits, False, self.brief)
        )

    @cached_property
    def wording(self) -> "Wording":
        from ..drawing import Wording

        return Wording(self.words.point, self.style.digits, False, self.words.phrases.get("figure", {}))

    def in_truss_bar(self, line: Line) -> bool:
        """Whether the line is of a truss bar. Its zero moments and shears are not worth printing."""
        return isinstance(line.place, (Action, Whole)) and self.members[line.place.bar].bar.truss

    # Words

    def say(self, key: str, count: int = 1, **parts: Part) -> Paragraph:
        return Paragraph(self.words(key, count, **parts))

    def when(self, condition: object, key: str, count: int = 1, **parts: Part) -> Inline:
        """A sentence that is said only if the condition holds."""
        return self.words(key, count, **parts) if condition else ()

    def sentences(self, *sentences: Inline) -> Paragraph:
        return Paragraph(inline(*(part for sentence in sentences if sentence for part in (" ", sentence)))[1:])

    def names(self, names: Iterable[str]) -> dict[str, Any]:
        """The parts `names` and `count` of a phrase."""
        every = list(dict.fromkeys(names))
        return {"names": self.words.listed(every), "count": len(every)}

    def samples(self) -> Inline:
        written, samples = self.style.written, self.model.samples
        return self.words.listed(
            equal(written(s), written(samples[s].evalf())) for s in self.model.roles if s in samples
        )

    # Formulas

    def chain(self, *sides: Math, tag: str = "", unit: str = "") -> Display:
        """Things that are equal. In brief, only the first and the last."""
        return Display(equal(*((sides[0], sides[-1]) if self.brief else sides)), tag, unit)

    def ending_in(self, line: Line, *sides: Math, tag: str = "") -> Display:
        unit = self.pen.unit(line.value, line.quantity.kind) if line.is_result else ""
        return self.chain(*sides, self.value(line), tag=tag, unit=unit)

    def result(self, line: Line) -> Display:
        return self.ending_in(line, self.pen.letter(line))

    def worked(self, line: Line, *named: Quantity, letters: bool = False, tag: str = "") -> Display:
        """Its letter, its rule with the numbers put in, and its value. With `letters`, first the rule in letters."""
        formula = [self.pen.in_letters(line)] if letters else []
        return self.ending_in(line, self.pen.letter(line), *formula, self.pen.in_numbers(line, *named), tag=tag)

    def curve(self, curve: Curve, segment: Segment) -> Math:
        """In the distance x from the bar's first node."""
        if curve.is_polynomial:
            return self.style.polynomial(curve.powers, Letter("x") - self.style.data(segment.start))
        return self.style.formula(in_distance(self.analysis.field, curve, segment.start))

    def equation(self, line: Line, *named: Quantity) -> Display:
        """As it is set up, with letters for the `named` quantities, and then in the unknowns."""
        return Display(self.pen.in_numbers(line, *named), line.place, then=self.pen.collected(line.value))

    def collected(self, line: Line) -> Display:
        return Display(self.pen.collected(line.value), line.place)

    # Tables and figures

    def bar_table(self, header: Iterable[Part], rows: list[tuple[str, str, list[Part]]], apart: int = 0) -> Table:
        """Each row has a bar, an axis or none, and its cells. Beyond `apart` rows, bars that are alike share one."""
        about = [self.words("tables.about")] if any(axis for _, axis, _ in rows) else []
        groups: dict[tuple[Part, ...], list[str]] = {}
        for name, axis, cells in rows:
            groups.setdefault(
                (name if len(rows) <= apart else "", *([Letter(axis)] if about else []), *cells), []
            ).append(name)
        body = [
            (
                ", ".join(names)
                if len(names) <= MOST_NAMES
                else self.words("stiffness.alike", len(names) - 1, name=names[0]),
                *key[1:],
            )
            for key, names in groups.items()
        ]
        return table([self.words("tables.bar"), *about, *header], body, 1 + len(about))

    def plate(self, what: str, caption: Inline) -> Iterator[Block]:
        """A plate of small figures, cut to fit the pages, with its caption under the last part."""
        from ..drawing import plate_pages

        pages = plate_pages(self.analysis, what, self.wording)
        yield from (Picture(what, caption if page is pages[-1] else (), page) for page in pages)

    def figure(self, what: str, caption: Inline) -> Picture:
        from ..drawing import plot_solution

        return Picture(what, caption, lambda: plot_solution(self.analysis, what, wording=self.wording))


def formulas(lines: Iterable[Display], introduced_by: Block | None = None) -> Iterator[Block]:
    """Nothing, and no introduction, where there are no lines."""
    if kept := tuple(lines):
        yield from filter(None, (introduced_by, Formulas(kept)))


def table(header: Iterable[Part], rows: Iterable[Iterable[Part]], text_columns: int = 1) -> Table:
    return Table(tuple(map(inline, header)), tuple(tuple(map(inline, row)) for row in rows), text_columns)
