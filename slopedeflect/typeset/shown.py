"""Anything made of blocks shows itself in a terminal and in a notebook."""

from abc import ABC, abstractmethod

from .document import Block
from .markdown import to_markdown
from .text import to_text


class Shown(ABC):
    """A result that gives its blocks, and is printed and typeset from them."""

    @abstractmethod
    def _blocks(self) -> list[Block]: ...

    def __repr__(self) -> str:
        return to_text(self._blocks())

    def _repr_markdown_(self) -> str:
        return to_markdown(self._blocks())


def blocks_of(shown: Shown) -> list[Block]:
    """For the package's own use, as where one result is set within another."""
    return shown._blocks()  # noqa: SLF001
