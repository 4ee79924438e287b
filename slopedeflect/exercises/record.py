"""The record of a set, `set.json`: who got which variant, and all that is needed to add another."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

from ..errors import ModelError
from ..reading.files import read_text
from .roster import Student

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


@dataclass(frozen=True)
class Entry:
    """One variant, and the student who has it."""

    variant: str  # "001"
    name: str = ""
    id: str = ""
    label: str = ""  # the name as printed: with the identifier, where another student has the same one

    @property
    def student(self) -> Student:
        return Student(self.name, self.id)

    @property
    def file(self) -> str:
        return f"variants/{self.variant}.toml"


@dataclass(frozen=True)
class Record:
    """The settings and the variants of a set."""

    settings: Settings
    entries: tuple[Entry, ...] = ()

    def with_students(self, students: Sequence[Student]) -> "Record":
        names = [each.name.casefold() for each in (*(entry.student for entry in self.entries), *students)]
        new = (
            Entry(f"{number:03}", name, id_, f"{name} ({id_})" if id_ and names.count(name.casefold()) > 1 else name)
            for number, (name, id_) in enumerate(students, len(self.entries) + 1)
        )
        return Record(self.settings, (*self.entries, *new))

    def to_json(self) -> bytes:
        tree = {"format": FORMAT, "settings": asdict(self.settings), "variants": list(map(asdict, self.entries))}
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
            entries = tuple(_filled(Entry(""), each) for each in tree["variants"])
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise damaged from None
    if found != FORMAT:
        raise ModelError(f"{path} has format {found}, and this release reads {FORMAT}. Upgrade slopedeflect.")
    if [each.variant for each in entries] != [f"{i:03}" for i in range(1, len(entries) + 1)]:
        raise damaged
    return Record(settings, entries)


def _filled(blank: Any, entries: dict[str, Any]) -> Any:
    known = {each.name: entries[each.name] for each in fields(blank) if each.name in entries}
    if any(type(value) is not type(getattr(blank, name)) for name, value in known.items()):
        raise TypeError
    return type(blank)(**known)
