"""The words of a worked solution. A language is one file in `phrases/`."""

import re
import string
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import ModelError, suggestion
from ..model.notes import Note
from ..typeset.document import Inline
from ..typeset.tree import Math

Part: TypeAlias = str | int | Math | Inline

FOLDER = Path(__file__).parent / "phrases"


def inline(*parts: Part) -> Inline:
    return tuple(piece for part in parts for piece in _pieces(part))


def _pieces(part: Part) -> Inline:
    return part if isinstance(part, tuple) else (str(part) if isinstance(part, int) else part,)


class Language:
    """The phrases of one language, with its decimal point and its way of listing."""

    def __init__(self, code: str, phrases: Mapping[str, Any]) -> None:
        self.code, self.phrases = code, phrases
        self.point: str = phrases["language"]["point"]
        self.comma: str = phrases["language"]["separator"]

    def __call__(self, key: str, count: int = 1, **parts: Part) -> Inline:
        """The phrase `section.name` with its parts put in. A phrase that is a pair has a singular and a plural."""
        section, name = key.split(".")
        phrase = self.phrases[section][name]
        template = phrase if isinstance(phrase, str) else phrase[count > 1]
        parts = {"count": count, **parts}
        pieces = (
            piece
            for text, field, _, _ in string.Formatter().parse(template)
            for piece in (text, *(_pieces(parts[field]) if field else ()))
        )
        return tuple(piece for piece in pieces if piece != "")

    def about(self, subject: str) -> "Language":
        """With what is said in place of the usual phrases for a "truss", or in one method."""
        others = self.phrases["instead"].get(subject, {})
        own = {section: {**self.phrases[section], **each} for section, each in others.items()}
        return Language(self.code, {**self.phrases, **own})

    def text(self, key: str, count: int = 1, **parts: str | int) -> str:
        return "".join(map(str, self(key, count, **parts)))

    def listed(self, items: Iterable[Part], conjunction: bool = True) -> Inline:
        """With a decimal comma, formulas are set apart by the language's own separator."""
        every = list(items)
        comma = ", " if all(isinstance(item, str) for item in every) else self.comma
        joints = [comma] * (len(every) - 2) + [self.phrases["language"]["and"] if conjunction else comma, ""]
        return inline(*(part for pair in zip(every, joints[len(joints) - len(every) :]) for part in pair))

    def note(self, note: Note) -> str:
        template = self.phrases.get("notes", {}).get(note.key)
        words = {key: re.sub(r"(?<=\d)\.(?=\d+ k?N$)", self.point, word) for key, word in note.words}
        words |= {"terms": re.sub(r"(?<=\d)\.(?=\d)", self.point, words["terms"])} if "terms" in words else {}
        return str(template.format(**words) if template else note)


@cache
def language(code: str) -> Language:
    files = {path.stem: path for path in FOLDER.glob("*.toml")}
    if code.lower() not in files:
        raise ModelError(f'There is no language "{code}". {suggestion(code, sorted(files))}')
    return Language(code.lower(), tomllib.loads(files[code.lower()].read_text(encoding="utf-8")))
