"""The reports of our own quizzes: Moodle's Responses, and Canvas's Student Analysis."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from ...errors import ModelError
from ...frame import load
from ..output.question import online_scale
from ..problem import Problem
from ..record import Entry
from ..roster import heading
from ..spreadsheet import Row

_MOODLE = {"response": "response|reponse", "right": "rightanswer|reponsecorrecte|bonnereponse", "text": "question"}
_UNFINISHED = re.compile("inprogress|neversubmitted|overdue|encours|jamais(remis|envoye)e?|enretard")


def _parts(cell: str) -> list[str]:
    return [part.strip(" ;") for part in re.split(r"(?i)(?:^|;)\s*part(?:ie)? \d+\s*:", cell)[1:]]


def _stated_variant(text: str) -> str:
    match = re.search(r"(?:Variante?|Sujet)\D{1,4}(\d{3,})\.", text)
    return match[1] if match else ""


class Quiz:
    """A report in which answers go by their order, in the units that are asked for online."""

    def __init__(self, header: Row, folder: Path, entries: Sequence[Entry]) -> None:
        self._folder, self._entries, self._header = folder, entries, header
        self._items = [i for i, cell in enumerate(header.cells) if re.match(r"\d+: .*…", cell)]
        self._moodle: dict[str, dict[str, int]] = {}
        for i, cell in enumerate(map(heading, header.cells)):
            for what, words in _MOODLE.items():
                if match := re.fullmatch(rf"(?:{words})(\d+)", cell):
                    self._moodle.setdefault(match[1], {})[what] = i
        self._moodle = {number: each for number, each in self._moodle.items() if "response" in each}

    def __bool__(self) -> bool:
        return bool(self._items or self._moodle)

    def is_unfinished(self, row: Row) -> bool:
        return any(_UNFINISHED.fullmatch(heading(cell)) for cell in row.cells if len(cell) < 30)

    def read(self, row: Row) -> tuple[str, list[str]]:
        """The variant that was answered, if the report tells it; and the answers."""
        if self._items:
            variants = {_stated_variant(self._header.cells[i]) for i in self._items}
            if len(variants) > 1:
                raise ModelError("this quiz draws one item for each student, and Canvas has its grades already.")
            return variants.pop(), [row.cell(i) for i in self._items]
        answered = [each for each in self._moodle.values() if _parts(row.cell(each["response"]))]
        for columns in answered:
            if variant := self._drawn(*(row.cell(columns.get(what)) for what in ("text", "right"))):
                return variant, _parts(row.cell(columns["response"]))
        if answered:
            raise ModelError("the question is none of this set's. Give the folder of the set that was imported.")
        return "", []

    def _drawn(self, text: str, right: str) -> str:
        if not (right or _stated_variant(text)) and len(self._entries) > 1:
            raise ModelError(
                'nothing tells which variant Moodle drew. Download the responses again, with "right answer" ticked.'
            )
        if not right:
            return _stated_variant(text) or self._entries[0].variant
        try:
            numbers = [float(re.split(r"[\s(]", part)[0].replace(",", ".")) for part in _parts(right)]
        except ValueError:
            return ""
        fitting = [
            variant
            for variant, own in self._keys.items()
            if len(own) == len(numbers) and all(math.isclose(*pair, rel_tol=1e-5) for pair in zip(own, numbers))
        ]
        return min(fitting, key=lambda variant: variant != _stated_variant(text), default="")

    @cached_property
    def _keys(self) -> dict[str, list[float]]:
        problems = {entry.variant: Problem(load(self._folder / entry.file)) for entry in self._entries}
        return {
            variant: [key.number * online_scale(problem.model, key) for key in map(problem.key, problem.asked)]
            for variant, problem in problems.items()
        }
