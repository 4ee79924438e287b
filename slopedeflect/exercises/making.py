"""The stages of making a set: who needs a variant, which ones they get, and the files."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from ..algebra.collector import seldom
from ..errors import ModelError, listed
from ..frame import load, loads
from ..reading.files import read_text, write_whole
from ..reading.saving import to_toml
from ..solution import solve
from .folder import check_folder, files_of_set, write_set
from .issued import Issued, issued_in
from .output.canvas import canvas_zip
from .output.key import key_csv
from .output.markup import Question
from .output.moodle import moodle_xml
from .output.pages import Binder, joined
from .output.prairielearn import prairielearn_files
from .output.variant import title_of, typeset
from .problem import Problem
from .record import RECORD, Entry, Record, Settings
from .roster import read_roster
from .settings import layouts
from .students import Register, Student, could_be_one_name
from .variants import MOST_VARIANTS, Candidate, Search, Traits, as_variant, candidate
from .workers import Workers

IN_A_PART = 16  # question sheets, or a quarter as many solutions. It is fixed, so the bytes do not depend on the cores
SLOW_IMPORTS = ("slopedeflect.worked.plan", "slopedeflect.drawing.paper.raster")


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

    @seldom()
    def write(self, record: Record, students: Sequence[Student], may_replace: bool) -> Record:
        check_folder(self.folder, may_replace)
        if not students:
            write_whole(self.folder / RECORD, record.to_json())
            return record
        settings, issued = record.settings, issued_in(self.folder, record) or Issued([], [], {})
        old, kept = len(record.entries), len(issued.questions)
        with Workers(old - kept + len(students), typeset.__module__, *SLOW_IMPORTS) as workers:
            counter = self._counter("Choosing the variants", len(students))
            counter(0)
            paths = [self.folder / entry.file for entry in record.entries[kept:]]
            traits = [*issued.traits, *(candidate(Problem(load(path))).traits for path in paths)]
            chosen = self._chosen(
                Search(layouts(settings), settings.seed, settings.round_answers, counter), len(students), traits
            )
            solve(chosen[0].frame, method=settings.method)  # for a refusal, and warnings about slips in the template
            record = record.with_students(students)
            texts = [read_text(path) for path in paths]
            texts += [to_toml(as_variant(each.frame, number, settings)) for number, each in enumerate(chosen, old + 1)]
            title = issued.questions[0].title if kept else title_of(loads(texts[0]), settings)
            questions, files = self._typeset(workers, record, texts, title, issued)
        issued = Issued([*traits, *(each.traits for each in chosen)], questions, files)
        record, asked = issued.noted_in(record), list(zip(record.entries, questions))
        files |= {"key.csv": key_csv(asked), **self._exports(asked, settings, old)}
        check_folder(self.folder, may_replace)  # again, as another set may have been written there meanwhile
        write_set(self.folder, {**files, RECORD: record.to_json()})
        return record

    def _chosen(self, search: Search, count: int, taken: Sequence[Traits]) -> list[Candidate]:
        chosen = search.choose(count, taken)
        if repeats := len(taken) + count - len({x.answers for x in (*taken, *(each.traits for each in chosen))}):
            self.notes.append(f"{repeats} of the variants have other data but the same answers as another one.")
        return chosen

    def _typeset(
        self, workers: Workers, record: Record, texts: Sequence[str], title: str, issued: Issued
    ) -> tuple[list[Question], dict[str, bytes]]:
        """The questions and the files of all variants. `texts` are the model files of those not yet `issued`."""
        settings, new = record.settings, record.entries[len(issued.questions) :]
        labelled = Binder(settings, title).with_printable_labels(new)
        if spoilt := [entry.variant for entry, printed in zip(new, labelled) if entry != printed]:
            self.notes.append(
                f'No font here can set the whole name on {listed(spoilt)}, so the PDFs show "?". key.csv has it.'
            )
        variants, size = list(zip(labelled, texts)), IN_A_PART // (4 if len(settings.documents) > 1 else 1)
        is_part, counter = len(new) > size or bool(issued.questions), self._counter("Typesetting", len(new))
        jobs = [(variants[i : i + size], settings, title, is_part) for i in range(0, len(new), size)]
        parts = workers.run(typeset, jobs, lambda done: counter(min(done * size, len(new))))
        self.progress("Writing the files")
        every = [*filter(None, [issued.files]), *(files for _, files in parts)]
        files = {name: data for each in every for name, data in each.items()}
        files |= {name: joined([each[name] for each in every]) for name in settings.documents if is_part}
        files |= {entry.file: text.encode() for entry, text in zip(new, texts)}
        return [*issued.questions, *(question for questions, _ in parts for question in questions)], files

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
