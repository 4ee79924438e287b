"""A result that has a worked solution of its own, and shows itself by that solution's summary."""

from abc import abstractmethod
from typing import TYPE_CHECKING

from ..typeset.document import Block
from ..typeset.shown import Shown

if TYPE_CHECKING:
    from ..worked.working import Manner, Working


class Workable(Shown):
    @abstractmethod
    def _worked(self, manner: "Manner") -> "Working": ...

    def _blocks(self) -> list[Block]:
        from ..worked.working import Manner

        return list(self._worked(Manner()).summary())
