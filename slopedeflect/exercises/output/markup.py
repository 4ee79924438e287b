"""What the exports share: a question as HTML, numbers as both importers read them, and XML."""

import html
from decimal import Decimal
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from ...typeset.document import Inline
from ...typeset.plain import Terminal
from ...typeset.tree import Equality, Letter, Math
from ...worked.language import Language
from ..record import Entry, Settings
from ..spreadsheet import tidy
from .question import Question


def escaped(text: str) -> str:
    """Text as HTML, without the marks at which Moodle would start an answer field, a formula or a link."""
    return html.escape(text).translate({ord(mark): f"&#{ord(mark)};" for mark in "{}[]$@\\"})


def to_html(parts: Inline, words: Language) -> str:
    def piece(part: str | Math) -> str:
        if isinstance(part, Letter):
            scripts = (
                f"<{tag}>{escaped(text)}</{tag}>" for tag, text in (("sub", part.sub), ("sup", part.sup)) if text
            )
            return f"<i>{escaped(part.base)}</i>{''.join(scripts)}"
        if isinstance(part, Equality):
            return " = ".join(map(piece, part.sides))
        return escaped(part if isinstance(part, str) else Terminal(words.point)(part))

    return "".join(map(piece, parts))


def paragraphs_html(entry: Entry, question: Question, words: Language) -> tuple[str, str]:
    """The variant's number comes first, so that a report of the responses tells which one was drawn."""
    given, rules = question.statement
    numbered = (words.text("sheet.variant", number=entry.variant), ". ", *given)
    return unfiltered(numbered, words), unfiltered(rules, words)


def unfiltered(parts: Inline, words: Language) -> str:
    """Moodle's filters pass over such a span. They would turn (y) or 8-) into a picture."""
    return f'<span class="nolink">{to_html(parts, words)}</span>'


def statement_html(entry: Entry, question: Question, address: str, words: Language) -> str:
    given, rules = paragraphs_html(entry, question, words)
    picture = f'<img src="{address}" alt="{escaped(words.text("opening.sketch"))}" style="max-width:100%"/>'
    return f"<p>{given}</p><p>{picture}</p><p>{rules}</p>"


def title_of(entry: Entry, question: Question) -> str:
    """Without the student's name, which the whole class might see."""
    return tidy(f"{question.title} {entry.variant}")


def set_title(question: Question, settings: Settings) -> str:
    return tidy(f"{question.title} ({settings.mark})" if settings.mark else question.title)


def plain_number(number: float) -> str:
    """With a point, and with no exponent."""
    return f"{Decimal(f'{number:.7g}'):f}"


def child(parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
    """New nested elements, such as "name/text". The innermost gets the text and the attributes."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def to_xml(root: Element) -> bytes:
    ElementTree.indent(root)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, encoding="unicode").encode() + b"\n"
