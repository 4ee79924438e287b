"""Who a row is about. Each platform names a student in its own way, and a mistake here gives away another's marks."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from ..errors import ModelError

# The kinds of identifier. `ANY` is one of unknown kind, as under the heading "id".
NUMBER, EMAIL, USERNAME, CANVAS, ANY = "number", "email", "username", "canvas", "id"


class Identifier(NamedTuple):
    kind: str
    value: str

    @property
    def plain(self) -> str:
        """A spreadsheet drops the zeros in front of a number."""
        return self.value.lstrip("0") if self.value.isdigit() else self.value.casefold()

    def is_same(self, other: "Identifier") -> bool:
        """Two kinds of plain number may agree by chance."""
        kinds = {self.kind, other.kind}
        return self.plain == other.plain and (len(kinds) == 1 or kinds != {NUMBER, CANVAS} or not self.value.isdigit())

    def is_comparable(self, other: "Identifier") -> bool:
        if "@" in self.value or "@" in other.value:
            return "@" in self.value and "@" in other.value and {self.kind, other.kind} != {EMAIL, USERNAME}
        first, second = (re.sub(r"\d", "0", re.sub(r"[^\W\d]", "a", each.value)) for each in (self, other))
        return self.kind == other.kind or (ANY in (self.kind, other.kind) and first == second)


class Student(NamedTuple):
    """A name, with every identifier that is known. Without a name of its own, the first identifier stands for it."""

    name: str
    ids: tuple[Identifier, ...] = ()

    @property
    def id(self) -> str:
        return self.ids[0].value if self.ids else ""

    @property
    def is_named(self) -> bool:
        return bool(self.name) and all(self.name != each.value for each in self.ids)

    def of_kind(self, *kinds: str) -> str:
        return next((each.value for kind in kinds for each in self.ids if each.kind == kind), "")

    def knowing(self, other: "Student") -> "Student":
        """With the kinds of identifier that only the other has."""
        kinds = {each.kind for each in self.ids}
        return self._replace(ids=(*self.ids, *(each for each in other.ids if each.kind not in kinds)))

    def is_told_apart_from(self, other: "Student") -> bool:
        return any(a.is_comparable(b) and not a.is_same(b) for a in self.ids for b in other.ids)


def _words(name: str) -> tuple[str, ...]:
    """First names first, also where it is written "Last, First"."""
    return tuple(re.findall(r"[^\s,.-]+", " ".join(name.casefold().split(",", 1)[::-1])))


def could_be_one_name(first: str, second: str) -> bool:
    """But for accents, a middle name, the order or a slip of the pen."""
    a, b = (sorted(_words(re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", x)))) for x in (first, second))
    is_close = SequenceMatcher(None, " ".join(a), " ".join(b)).ratio() >= 0.9
    return {*a} <= {*b} or {*b} <= {*a} or (is_close and re.findall(r"\d+", first) == re.findall(r"\d+", second))


class Register:
    """The students of a class, to be found by their places in it."""

    def __init__(self, students: Iterable[Student] = ()) -> None:
        self.students: list[Student] = []
        self._by_id: dict[str, list[tuple[int, Identifier]]] = defaultdict(list)
        self._by_words: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for student in students:
            self.add(student)

    def add(self, student: Student) -> int:
        for each in student.ids:
            self._by_id[each.plain].append((len(self.students), each))
        self._by_words[tuple(sorted(_words(student.name)))].append(len(self.students))
        self.students.append(student)
        return len(self.students) - 1

    def namesakes(self, name: str) -> list[int]:
        """By its words in any order, unless some have them in this order."""
        every = self._by_words.get(tuple(sorted(_words(name))), []) if name else []
        return [i for i in every if _words(self.students[i].name) == _words(name)] or every

    def by_identifier(self, student: Student) -> int | None:
        """Refused where the identifiers and the name point to different students."""
        owners = ({i for i, own in self._by_id.get(each.plain, ()) if own.is_same(each)} for each in student.ids)
        if not (known := [(each.value, own) for each, own in zip(student.ids, owners) if own]):
            return None
        found, named = set.intersection(*(own for _, own in known)), self.namesakes(student.name * student.is_named)
        found = found.intersection(named) or found
        if len(found) > 1:
            raise ModelError(f'several students have the identifier "{known[0][0]}". Add a column with another.')
        is_anothers = named and not found & {*self._by_words[tuple(sorted(_words(student.name)))]}
        if not found or (is_anothers and self.students[min(found)].is_named):
            value, own = next((x for x in known if not x[1].intersection(named or known[0][1])), known[0])
            raise self.disagreement(student, value, min(own))
        return found.pop()

    def disagreement(self, student: Student, value: str, owner: int) -> ModelError:
        return ModelError(
            f'"{student.name}" has the identifier "{value}", which is that of "{self.students[owner].name}". '
            "Correct one of the two."
        )

    def by_name(self, student: Student) -> Sequence[int]:
        """Those whom no identifier tells apart from this student."""
        return [i for i in self.namesakes(student.name) if not student.is_told_apart_from(self.students[i])]
