"""A fresh problem for one student to practise on."""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from ..arguments import checked
from ..errors import ModelError
from ..frame import Frame, frame_from, tables_of
from ..reading.entry import several
from ..reading.tables import Tables
from ..typeset.document import Block, Table
from ..typeset.markdown import to_markdown
from ..typeset.shown import Shown
from ..worked import Worked
from ..worked.language import inline
from ..worked.page import table
from ..worked.writers.document import data_address
from .marking import check
from .marking.feedback import Feedback
from .output.posed import Posed
from .problem import Problem, exercise_table
from .record import Settings
from .settings import layouts, new_settings
from .variants import Search, as_variant


@checked()
class Practice(Shown):
    """What `practice` gives. It shows the problem; `frame` is its model, and `seed` gives it again."""

    def __init__(self, frame: Frame, settings: Settings) -> None:
        self._posed = Posed(Problem(frame), settings, name_data=False)
        self.frame, self.seed = self._posed.frame, settings.seed

    def check(self, answers: Mapping[str, Any]) -> Feedback:
        """Mark the answers, with as much of the working as is given."""
        return check(self._posed.problem.frame, answers, lang=self._posed.settings.lang)

    def solution(self) -> Worked:
        """The worked solution. Where several influence lines or envelopes are asked, that of the first."""
        return self._posed.solutions()[0]

    def _asked(self) -> Table:
        words = self._posed.words
        typed = {
            self._posed.problem.quantities.named(x).name: str(x) for x in several(self._posed.problem.exercise["ask"])
        }
        rows = ((box.letter, box.meaning, inline(box.unit), typed[box.name]) for box in self._posed.boxes)
        return table([words("sheet.asked"), "", words("sheet.unit"), words("sheet.typed")], rows, 4)

    def _blocks(self) -> list[Block]:
        return [*self._posed.opening, self._asked()]

    def _repr_markdown_(self) -> str:
        return to_markdown(self._blocks(), self._posed.words.point, data_address)


def fresh_problem(
    template: object, ask: Sequence[str], vary: Mapping[str, Any] | None, wanted: Mapping[str, Any]
) -> Practice:
    if isinstance(template, Frame) and (ask or vary):
        own = {key: value for key, value in (("ask", several(ask)), ("vary", dict(vary or {}))) if value}
        template = frame_from(Tables.read({**tables_of(template), "exercise": exercise_table(template) | own}))
    elif ask or vary:
        raise ModelError("ask and vary go with a frame that has symbols. A family or a file has its own.")
    settings = new_settings(template, None, {"seed": secrets.randbelow(10**6), **wanted}).settings
    (chosen,) = Search(layouts(settings), settings.seed, False).choose(1, jurors=1)
    return Practice(frame_from(Tables.read(as_variant(chosen.frame, 1, settings))), settings)
