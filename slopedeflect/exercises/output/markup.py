"""What the exports share: a question as HTML, numbers as both importers read them, and XML."""

import html
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from ...typeset.document import Inline
from ...typeset.plain import Terminal
from ...typeset.tree import Equality, Letter, Math
from ...worked.language import Language
from ..record import Entry, Settings
from ..spreadsheet import tidy
from .question import Box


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


class Answer(NamedTuple):
    """A `Box` as the exports have it."""

    name: str
    meaning: str
    letter_html: str
    number: float
    key_unit: str
    online_number: float
    unit_html: str  # of the online number
    unit_text: str


class Question(NamedTuple):
    """A variant's text, answers and figure, in plain data that the key and every export are written from."""

    title: str
    given_html: str
    rules_html: str
    boxes: tuple[Answer, ...]
    picture: bytes  # PNG


def question_of(
    title: str, variant: str, statement: Sequence[Inline], boxes: Sequence[Box], picture: bytes, words: Language
) -> Question:
    """The variant's number comes first, so that a report of the responses tells which one was drawn."""

    def answer(box: Box) -> Answer:
        letter, unit = to_html((box.letter,), words), box.online_unit
        text = "".join(each if isinstance(each, str) else Terminal(words.point)(each) for each in unit)
        numbers = float(box.number), box.key_unit, float(box.online_number)
        return Answer(box.name, box.meaning, letter, *numbers, to_html(unit, words), text)

    given, rules = statement
    numbered = (words.text("sheet.variant", number=variant), ". ", *given)
    texts = (unfiltered(to_html(each, words)) for each in (numbered, rules))
    return Question(title, next(texts), next(texts), tuple(map(answer, boxes)), picture)


def unfiltered(markup: str) -> str:
    """Moodle's filters pass over such a span. They would turn (y) or 8-) into a picture."""
    return f'<span class="nolink">{markup}</span>'


def statement_html(question: Question, address: str, words: Language) -> str:
    picture = f'<img src="{address}" alt="{escaped(words.text("opening.sketch"))}" style="max-width:100%"/>'
    return f"<p>{question.given_html}</p><p>{picture}</p><p>{question.rules_html}</p>"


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
