"""Markdown, with its figures in a folder beside it."""

from ...typeset.markdown import to_markdown
from .document import Document, Written, beside


def write_markdown(document: Document) -> Written:
    figures: dict[str, bytes] = {}
    text = to_markdown(
        document.with_title(), document.point, lambda picture: beside(picture, "svg", figures), fenced=True
    )
    return text.encode(), figures
