"""What the writers are given, and what they share."""

import base64
import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from ...solution import Solution
from ...typeset.document import Block, Heading, Paragraph, Picture
from ..language import Language

Written: TypeAlias = tuple[bytes, dict[str, bytes]]  # the file, and the figures that it names


@dataclass(frozen=True)
class Document:
    """A whole worked solution, ready to be written in any format."""

    title: str
    byline: tuple[str, ...]  # the course and the author
    blocks: tuple[Block, ...]
    words: Language
    paper: str = "a4"
    solution: Solution | None = None

    @property
    def point(self) -> str:
        return self.words.point

    @property
    def credit(self) -> str:
        return " · ".join(filter(None, self.byline))

    def numbered(self) -> Iterator[Block]:
        """The blocks, with a number before each caption."""
        count = 0
        for block in self.blocks:
            if isinstance(block, Picture) and block.caption:
                count += 1
                yield replace(block, caption=(*self.words("titles.figure", count), " ", *block.caption))
            else:
                yield block

    def with_title(self) -> list[Block]:
        return [Heading(self.title, 1), *([Paragraph((self.credit,))] if self.credit else []), *self.numbered()]


def rendered(picture: Picture, kind: str) -> bytes:
    return picture.drawing().written(kind)


def beside(picture: Picture, kind: str, figures: dict[str, bytes]) -> str:
    """Keep a figure for the folder beside the document. It is named by its content, so no two reports collide."""
    data = rendered(picture, kind)
    name = f"slopedeflect-figures/{hashlib.sha256(data).hexdigest()[:12]}.{kind}"
    figures[name] = data
    return name


def data_address(picture: Picture) -> str:
    """An address that holds the picture itself."""
    return "data:image/svg+xml;base64," + base64.b64encode(rendered(picture, "svg")).decode()
