"""What a set has issued so far. A late student is added to that, and the others' pages stay as they were printed."""

import hashlib
import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from .. import __version__
from ..worked.writers.pdf import page_count
from .output.markup import Answer, Question
from .record import Record
from .variants import Traits


class Issued(NamedTuple):
    """For each variant its traits and its question, and by name the set's model files and PDFs."""

    traits: list[Traits]
    questions: list[Question]
    files: dict[str, bytes]

    def noted_in(self, record: Record) -> Record:
        variants = [
            {**traits._asdict(), "question": question[:-1]} for traits, question in zip(self.traits, self.questions)
        ]
        return replace(record, issued={"checksum": self.checksum(record), "variants": variants})

    def checksum(self, record: Record) -> str:
        """Of all that would be made differently now, if it had changed."""
        pages = [page_count(self.files[name]) for name in record.settings.documents]
        labels, texts = [entry.label for entry in record.entries], [each[:-1] for each in self.questions]
        digest = hashlib.sha256(
            json.dumps([__version__, asdict(record.settings), labels, pages, self.traits, texts]).encode()
        )
        for entry, question in zip(record.entries, self.questions):
            digest.update(self.files[entry.file] + question.picture)
        return digest.hexdigest()


def issued_in(folder: Path, record: Record) -> Issued | None:
    """None for an older set, and where a file is lost or was edited. All is then made again from the model files."""

    def question(texts: list[Any], picture: str) -> Question:
        title, given, rules, boxes = texts
        return Question(title, given, rules, tuple(Answer(*each) for each in boxes), (folder / picture).read_bytes())

    sheets = [entry.sheet for entry in record.entries if record.settings.separate]
    names = [*record.settings.documents, *sheets, *(entry.file for entry in record.entries)]
    try:
        variants = record.issued["variants"]
        issued = Issued(
            [Traits(*(each[name] for name in Traits._fields)) for each in variants],
            [question(each["question"], entry.picture) for each, entry in zip(variants, record.entries, strict=True)],
            {name: (folder / name).read_bytes() for name in names},
        )
        is_whole = all(issued.files[name].rstrip().endswith(b"%%EOF") for name in record.settings.documents)
        return issued if is_whole and issued.checksum(record) == record.issued["checksum"] else None
    except (OSError, LookupError, TypeError, ValueError):
        return None
