"""The stages of making a set: who needs a variant, which ones they get, and the files."""

from collections.abc import Callable, Sequence
from pathlib import Path

from ..frame import Frame, load, tables_of
from ..reading.files import read_text
from ..reading.saving import to_toml
from ..solution import solve
from .folder import check_folder, write_set
from .output.canvas import canvas_zip
from .output.key import key_csv
from .output.moodle import moodle_xml
from .output.pages import Binder
from .output.variant import prepare
from .problem import Problem
from .record import RECORD, Record, Settings
from .roster import Student, read_roster
from .settings import layouts
from .variants import MOST_VARIANTS, Search, candidate
from .workers import in_parallel


class Making:
    """One run of `make_exercises`, with the notes that it collects for the instructor."""

    def __init__(self, folder: Path, progress: Callable[[str], object]) -> None:
        self.folder, self.progress = folder, progress
        self.notes: list[str] = []

    def students(self, count: int | None, roster: Path | Sequence[str] | None, record: Record) -> list[Student]:
        """Those who have no variant yet. A count gives as many students without a name."""
        if roster is None:
            return [Student("")] * min(count or 0, MOST_VARIANTS + 1)
        students, notes = read_roster(roster)
        self.notes += notes
        served = [entry.student for entry in record.entries if entry.name]
        return [student for student in students if not any(map(student.is_same, served))]

    def write(self, record: Record, students: Sequence[Student], replace: bool) -> Record:
        check_folder(self.folder, replace)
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
        files |= {"key.csv": key_csv(questions), "moodle.xml": moodle_xml(questions, settings)}
        files["canvas.zip"] = canvas_zip(questions, settings)
        binder = Binder(record, questions[0][1].title)
        self.notes += binder.notes
        for name in prepared[0].pages:
            counter = self._counter(f"Typesetting {name}", len(jobs))
            counter(0)
            files[name] = binder.bound([each.pages[name] for each in prepared], counter)
        check_folder(self.folder, replace)  # again, as another set may have been written there meanwhile
        write_set(self.folder, {**files, RECORD: record.to_json()})
        return record

    def _counter(self, stage: str, total: int) -> Callable[[int], object]:
        return lambda done: self.progress(f"{stage}: {done} of {total}")


def _model_file(frame: Frame, number: int, settings: Settings) -> str:
    exercise = {**tables_of(frame)["exercise"], "variant": number, "tolerance": settings.tolerance}
    exercise |= {"method": settings.method} if settings.method != Settings.method else {}
    return to_toml({**tables_of(frame), "exercise": exercise})
