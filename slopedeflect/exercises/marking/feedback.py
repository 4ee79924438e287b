"""What marking gives back, and how it shows itself in a terminal and in a notebook."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...typeset.document import Block, Paragraph, Table
from ...typeset.shown import Shown
from ...worked.language import language


@dataclass(frozen=True)
class Mark:
    """What is said of one answer."""

    correct: bool
    credit: float  # 1 if it is correct, 0.5 if it follows from an earlier wrong step, and else 0
    feedback: str


@dataclass(frozen=True, repr=False)
class Feedback(Shown):
    """`answers` holds a mark under each name as it was given. `mistake` is the key of the one that was diagnosed."""

    score: float
    answers: Mapping[str, Mark]
    mistake: str | None
    first_wrong_step: str | None  # its key in the worked solution
    advice: str
    _lang: str
    _hints: Mapping[str, str]  # the feedback without the diagnosis, which is shown once
    _asked: Mapping[str, float]  # the credit for each quantity that the exercise asks for
    _unreadable: tuple[str, ...]

    @property
    def correct(self) -> bool:
        return all(mark.correct for mark in self.answers.values())

    def __bool__(self) -> bool:
        return self.correct

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `slopedeflect check --json`."""
        answers = {name: dict(vars(mark)) for name, mark in self.answers.items()}
        found = {"mistake": self.mistake, "first_wrong_step": self.first_wrong_step, "advice": self.advice}
        return {"format": 1, "score": self.score, "answers": answers, **found}

    def _blocks(self) -> list[Block]:
        words = language(self._lang)
        rows = tuple(
            (("✓" if mark.correct else "~" if mark.credit else "✗",), (name,), (self._hints[name],))
            for name, mark in self.answers.items()
        )
        header = ((), words("sheet.answer"), words("marking.feedback"))
        total = words("marking.score", percent=round(100 * self.score))
        return [Table(header, rows, 3), Paragraph((*total, f" {self.advice}".rstrip()))]


def for_the_register(feedback: Feedback) -> tuple[Mapping[str, float], tuple[str, ...]]:
    """For the package's own use: the credit for each quantity that is asked for, and what could not be read."""
    return feedback._asked, feedback._unreadable  # noqa: SLF001
