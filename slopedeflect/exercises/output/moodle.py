"""Moodle XML: one category, with one cloze question for each variant."""

import base64
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from ...worked.language import Language, language
from ..record import Entry, Settings
from .markup import (
    Answer,
    Question,
    child,
    escaped,
    plain_number,
    set_title,
    statement_html,
    title_of,
    to_xml,
    unfiltered,
)


def moodle_xml(questions: Sequence[tuple[Entry, Question]], settings: Settings) -> bytes:
    quiz, words = Element("quiz"), language(settings.lang)
    category = _inert_name(set_title(questions[0][1], settings)).replace("/", "//")
    child(child(quiz, "question", type="category"), "category/text", f"$course$/top/{category}")
    for entry, question in questions:
        element, picture = child(quiz, "question", type="cloze"), f"variant-{entry.variant}.png"
        child(element, "name/text", _inert_name(title_of(entry, question)))
        fields = (
            f"<p>{unfiltered(escaped(box.meaning))}<br/>{unfiltered(box.letter_html)} = "
            f"{_field(box, settings.tolerance, words)} {unfiltered(box.unit_html)}</p>"
            for box in question.boxes
        )
        body = child(element, "questiontext", format="html")
        child(body, "text", statement_html(question, f"@@PLUGINFILE@@/{picture}", words) + "".join(fields))
        child(body, "file", base64.b64encode(question.picture).decode(), name=picture, path="/", encoding="base64")
        child(child(element, "generalfeedback", format="html"), "text", "")
        child(element, "penalty", "0.3333333")
        child(element, "hidden", "0")
    return to_xml(quiz)


def _inert_name(text: str) -> str:
    """Moodle strips what looks like a tag from a name."""
    return text.translate(str.maketrans("<>{}", "‹›()"))


def _field(box: Answer, tolerance: float, words: Language) -> str:
    def feedback(key: str) -> str:
        return words.text(key).replace("}", r"\}").replace("#", r"\#").replace("~", "&#126;")

    right, opposite = plain_number(box.online_number), plain_number(-box.online_number)
    margin = plain_number(abs(box.online_number) * tolerance)
    return (
        f"{{1:NUMERICAL:={right}:{margin}#{feedback('marking.right')}"
        f"~%0%{opposite}:{margin}#{feedback('marking.sign')}}}"
    )
