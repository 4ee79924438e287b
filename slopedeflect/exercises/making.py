"""The stages of making a set: who needs a variant, which ones they get, and the files."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from ..errors import ModelError, listed
from ..frame import Frame, load, tables_of
from ..reading.files import read_text, write_whole
from ..reading.saving import to_toml
from ..solution import solve
from .folder import check_folder, files_of_set, write_set
from .output.canvas import canvas_zip
from .output.key import key_csv
from .output.moodle import moodle_xml
from .output.pages import Binder
from .output.prairielearn import prairielearn_files
from .output.question import Question
from .output.variant import prepare
from .problem import Problem
from .record import RECORD, Entry, Record, Settings
from .roster import read_roster
from .settings import layouts
from .students import Register, Student, could_be_one_name
from .variants import MOST_VARIANTS, Search, candidate
from .workers import in_parallel


class Making:
    """One run of `make_exercises`, with the notes that it collects for the instructor."""

    def __init__(self, folder: Path, progress: Callable[[str], object]) -> None:
        self.folder, self.progress = folder, progress
        self.notes: list[str] = []

    def students(
        self, count: int | None, roster: Path | Sequence[str] | None, record: Record
    ) -> tuple[list[Student], Record]:
        """Those who have no variant yet, and the record with what the roster tells of the others.

        A count gives as many students without a name.
        """
        if roster is None:
            return [Student("")] * min(count or 0, MOST_VARIANTS + 1), record
        students, notes = read_roster(roster)
        self.notes += notes
        register, entries, new = Register(entry.student for entry in record.entries), list(record.entries), []
        known = [register.by_identifier(student) for student in students]
        for student, place in zip(students, known.copy()):
            places = [i for i in register.by_name(student) if i not in known] if place is None else [place]
            if not places and not student.ids:
                places = register.namesakes(student.name)
            if len(places) == 1:
                known.append(places[0])
                entries[places[0]] = replace(entries[places[0]], ids=entries[places[0]].student.knowing(student).ids)
            elif not places:
                self._check_new(student, register, known)
                new.append(student)
        return new, replace(record, entries=tuple(entries))

    def _check_new(self, student: Student, register: Register, known: Sequence[int | None]) -> None:
        """One who could be in the set already, under another kind of name, must not get a second variant."""
        others = (each for i, each in enumerate(register.students) if each.name and i not in known)
        for other in (each for each in others if not student.is_told_apart_from(each)):
            if not (student.is_named and other.is_named):
                raise ModelError(
                    f'Nothing tells whether "{student.name}" is "{other.name}", who has a variant already. '
                    "Give a roster that has both the names and the identifiers."
                )
            if could_be_one_name(student.name, other.name):
                self.notes.append(f'"{student.name}" was taken as new, although the set has "{other.name}".')
        if register.namesakes(student.name):
            self.notes.append(f'"{student.name}" was taken as new, and as a namesake of one in the set.')

    def write(self, record: Record, students: Sequence[Student], may_replace: bool) -> Record:
        check_folder(self.folder, may_replace)
        if not students:
            write_whole(self.folder / RECORD, record.to_json())
            return record
        settings, old = record.settings, [self.folder / entry.file for entry in record.entries]
        self.progress("Choosing the variants")
        taken = [candidate(Problem(load(path))) for path in old]
        chosen = Search(layouts(settings), settings.seed, settings.round_answers).choose(len(students), taken)
        if repeats := len(taken) + len(chosen) - len({each.answers for each in (*taken, *chosen)}):
            self.notes.append(f"{repeats} of the variants have other data but the same answers as another one.")
        solve(chosen[0].frame, method=settings.method)  # for a refusal, and warnings about slips in the template
        record = record.with_students(students)
        texts = [read_text(path) for path in old]
        texts += [_model_file(each.frame, number, settings) for number, each in enumerate(chosen, len(old) + 1)]

        jobs = [(text, entry.variant, settings) for text, entry in zip(texts, record.entries)]
        prepared = in_parallel(prepare, jobs, self._counter("Drawing", len(jobs)))
        questions = [(entry, each.question) for entry, each in zip(record.entries, prepared)]
        files = {entry.file: text.encode() for entry, text in zip(record.entries, texts)}
        files |= {"key.csv": key_csv(questions), **self._exports(questions, settings, len(old))}
        binder = Binder(record, questions[0][1].title)
        self.notes += binder.notes
        for name in prepared[0].pages:
            counter = self._counter(f"Typesetting {name}", len(jobs))
            counter(0)
            files[name] = binder.bound([each.pages[name] for each in prepared], counter)
        if settings.separate:
            sheets = binder.apart([x.pages["sheets.pdf"] for x in prepared], self._counter("Single sheets", len(jobs)))
            files |= {entry.sheet: pdf for entry, pdf in zip(record.entries, sheets)}
        check_folder(self.folder, may_replace)  # again, as another set may have been written there meanwhile
        write_set(self.folder, {**files, RECORD: record.to_json()})
        return record

    def _exports(self, questions: list[tuple[Entry, Question]], settings: Settings, old: int) -> dict[str, bytes]:
        """To import the whole set again would double its questions, so late variants also get files of their own."""
        files = {"moodle.xml": moodle_xml(questions, settings), "canvas.zip": canvas_zip(questions, settings)}
        files |= prairielearn_files(questions, settings)
        if old:
            first = questions[old][0].variant
            late = {f"added/moodle-{first}.xml": moodle_xml(questions[old:], settings)}
            late |= {} if settings.one_quiz else {f"added/canvas-{first}.zip": canvas_zip(questions[old:], settings)}
            earlier = (path for path in files_of_set(self.folder) if path.parent == self.folder / "added")
            files |= {f"added/{path.name}": path.read_bytes() for path in earlier} | late
            self.notes.append(f"If the set was imported before, now import only {listed(late, 'or')}.")
        return files

    def _counter(self, stage: str, total: int) -> Callable[[int], object]:
        return lambda done: self.progress(f"{stage}: {done} of {total}")


def _model_file(frame: Frame, number: int, settings: Settings) -> str:
    exercise = {**tables_of(frame)["exercise"], "variant": number, "tolerance": settings.tolerance}
    exercise |= {"method": settings.method} if settings.method != Settings.method else {}
    return to_toml({**tables_of(frame), "exercise": exercise})
