"""What marking gives back, and how it shows itself in a terminal and in a notebook."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...model.parts import Model
from ...typeset.document import Block, Paragraph, Picture, Table
from ...typeset.markdown import to_markdown
from ...typeset.shown import Shown, blocks_of
from ...worked.language import language
from .findings import Finding

LONGEST = 110  # characters of an entry that are shown


@dataclass(frozen=True)
class Mark:
    """What is said of one answer."""

    correct: bool
    credit: float  # 1 if it is correct, 0.5 if it follows from an earlier wrong step, and else 0
    feedback: str


class Page(NamedTuple):
    """What a marked script needs in order to be shown, or entered in a register."""

    lang: str
    model: Model
    written: Mapping[str, str]  # each entry's text, in the student's order
    hints: Mapping[str, str]  # the feedback without the advice, which is shown once
    slips: Mapping[str, list[int]]  # the numbers of the findings that an entry is the first to show
    places: Mapping[
        int, tuple[str, str, complex]
    ]  # by each finding's number: its bar or its node, and a sway's direction
    asked: Mapping[str, float]  # the credit for each quantity that the exercise asks for
    unreadable: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Feedback(Shown):
    """`answers` holds a mark under each name as it was given. `findings` has the slips, the first one first.

    `mistake` names the slip if it is a classic. `readings` says how the student's own unknowns were understood.
    """

    score: float
    answers: Mapping[str, Mark]
    mistake: str | None
    first_wrong_step: str | None  # its key in the worked solution
    advice: str
    findings: list[Finding]
    readings: list[str]
    _page: Page

    @property
    def correct(self) -> bool:
        return all(mark.correct for mark in self.answers.values())

    def __bool__(self) -> bool:
        return self.correct

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `slopedeflect check --json`."""
        answers = {name: dict(vars(mark)) for name, mark in self.answers.items()}
        found = {"mistake": self.mistake, "first_wrong_step": self.first_wrong_step, "advice": self.advice}
        told = {"findings": list(map(dict, self.findings)), "readings": list(self.readings)}
        return {"format": 1, "score": self.score, "answers": answers, **found, **told}

    def _blocks(self) -> list[Block]:
        page, rows = self._page, []
        words = language(page.lang)
        if page.written and not any(page.written.values()):  # as in a notebook's cell that still has its dots
            return [Paragraph(words("marking.nothing_yet", names=words.listed(self.answers)))]
        for name in dict.fromkeys([*(name for name in page.written if name in self.answers), *self.answers]):
            mark, text = self.answers[name], page.written.get(name, "")
            line = (
                f"{name}{':' if '=' in text else ' ='} {text[:LONGEST]}{'…' * (len(text) > LONGEST)}" if text else name
            )
            slips = "".join(f" {words.text('marking.slip', number=i)}" for i in page.slips.get(name, ()))
            rows.append((("✓" if mark.correct else "~" if mark.credit else "✗",), (line,), (page.hints[name] + slips,)))
        header = ((), words("sheet.answer"), words("marking.feedback"))
        advice = self.advice
        for i, finding in enumerate(self.findings, 1):
            advice = advice.replace(
                finding.message, f"\n{words.text('marking.numbered', number=i)} {finding.message}", 1
            )
        texts = (
            " ".join(self.readings),
            *advice.split("\n"),
            words.text("marking.score", percent=round(100 * self.score)),
        )
        return [Table(header, tuple(rows), 3), *(Paragraph((text.strip(),)) for text in texts if text.strip())]

    def _repr_markdown_(self) -> str:
        from ...worked.writers.document import data_address

        return to_markdown(with_picture(self), address=data_address)


def with_picture(feedback: Feedback) -> list[Block]:
    """Its blocks, and the frame with the place of each slip."""
    page = for_the_register(feedback)
    if not page.places:
        return blocks_of(feedback)
    from ...drawing import plot_slips  # matplotlib takes long to import

    places = [(language(page.lang).text("marking.numbered", number=i).rstrip("."), *x) for i, x in page.places.items()]
    return [*blocks_of(feedback), Picture("slips", (), lambda: plot_slips(page.model, places))]


def for_the_register(feedback: Feedback) -> Page:
    """For the package's own use."""
    return feedback._page  # noqa: SLF001
