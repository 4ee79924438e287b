"""The record of a set, `set.json`: who got which variant, and all that is needed to add another."""

import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

from ..errors import ModelError
from ..reading.files import read_text
from .students import ANY, EMAIL, Identifier, Student

FORMAT = 1
RECORD = "set.json"


@dataclass(frozen=True)
class Settings:
    """What a set was made with. A later release may add fields, each with a default."""

    family: str = ""
    level: int = 2
    template: str = ""  # the whole model file, where it is no family
    seed: str = "1"
    round_answers: bool = False
    tolerance: float = 0.01
    notation: str = ""
    lang: str = "en"
    paper: str = "a4"
    title: str = ""
    course: str = ""
    solutions: bool = True
    gaps: tuple[str, ...] = ()
    symmetry: bool = True  # whether the solutions use it
    method: str = "slope-deflection"
    separate: bool = False  # whether each sheet is also a file of its own
    one_quiz: bool = False  # whether Canvas gets one quiz for the whole class
    mark: str = ""  # what tells its exports from those of another set with the same title

    @property
    def documents(self) -> list[str]:
        """The PDFs that hold the whole class."""
        return ["sheets.pdf", *["solutions.pdf"] * self.solutions, *["gaps.pdf"] * bool(self.gaps)]


@dataclass(frozen=True)
class Entry:
    """One variant, and the student who has it."""

    variant: str  # "001"
    name: str = ""
    id: str = ""
    label: str = ""  # the name as printed: with the identifier, where another student has the same one
    ids: tuple[Identifier, ...] = ()  # all that are known. An older record has only `id`, of unknown kind

    @property
    def student(self) -> Student:
        old = (Identifier(EMAIL if "@" in self.id else ANY, self.id),) if self.id else ()
        return Student(self.name, self.ids or old)

    @property
    def sheet(self) -> str:
        return f"sheets/{pdf_name(self.variant, self.name)}"

    @property
    def file(self) -> str:
        return f"variants/{self.variant}.toml"

    @property
    def picture(self) -> str:
        return f"prairielearn/clientFilesQuestion/{self.variant}.png"


@dataclass(frozen=True)
class Record:
    """The settings and the variants of a set."""

    settings: Settings
    entries: tuple[Entry, ...] = ()
    issued: Any = None  # what `issued.py` needs to add a variant without making the others again

    def with_students(self, students: Sequence[Student]) -> "Record":
        names = [each.name.casefold() for each in (*(entry.student for entry in self.entries), *students)]
        labels = (f"{x.name} ({x.id})" if x.id and names.count(x.name.casefold()) > 1 else x.name for x in students)
        new = (
            Entry(f"{number:03}", each.name, each.id, label, each.ids)
            for number, (each, label) in enumerate(zip(students, labels), len(self.entries) + 1)
        )
        return Record(self.settings, (*self.entries, *new))

    def to_json(self) -> bytes:
        tree = {"format": FORMAT, "settings": asdict(self.settings), "variants": list(map(asdict, self.entries))}
        tree |= {"issued": self.issued} if self.issued else {}
        return (json.dumps(tree, indent=1, ensure_ascii=False) + "\n").encode()


def read_record(folder: Path) -> Record:
    path = folder / RECORD
    if not path.is_file():
        raise ModelError(f"{folder} holds no set of exercises, as it has no {RECORD}. Give the folder of a set.")
    damaged = ModelError(f"{path} is damaged. Restore it, or make the set again with the same seed.")
    text = read_text(path)
    try:
        tree = json.loads(text)
        found = tree["format"]
        if found == FORMAT:
            settings = _filled(Settings(), {**tree["settings"], "gaps": tuple(tree["settings"].get("gaps", ()))})
            entries = tuple(_filled(Entry(""), {**each, "ids": _identifiers(each)}) for each in tree["variants"])
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise damaged from None
    if found != FORMAT:
        raise ModelError(f"{path} has format {found}, and this release reads {FORMAT}. Upgrade slopedeflect.")
    if [each.variant for each in entries] != [f"{i:03}" for i in range(1, len(entries) + 1)]:
        raise damaged
    return Record(settings, entries, tree.get("issued"))


def _identifiers(entry: dict[str, Any]) -> tuple[Identifier, ...]:
    return tuple(Identifier(kind + "", value + "") for kind, value in entry.get("ids", ()))  # anything but text fails


def pdf_name(number: str, name: str) -> str:
    """For a student's own file. Only plain letters and digits of the name go into it."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return "-".join([number, *re.findall("[a-z0-9]+", letters)])[:48].rstrip("-") + ".pdf"


def _filled(blank: Any, entries: dict[str, Any]) -> Any:
    known = {each.name: entries[each.name] for each in fields(blank) if each.name in entries}
    if any(type(value) is not type(getattr(blank, name)) for name, value in known.items()):
        raise TypeError
    return type(blank)(**known)
