"""From a class list as it is downloaded to grades that import.

`downloads/` has made-up files in the platforms' layouts. Their answers are those of the family sway-portal, seed 1.
"""

import csv
import datetime
import io
import json
import re
import runpy
import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest

import slopedeflect as sd
from slopedeflect.cli import main
from slopedeflect.exercises.marking.cells import as_answer, spoilt
from slopedeflect.exercises.roster import read_roster

DOWNLOADS = Path(__file__).with_name("downloads")
WORDS = ("One", "Two", "Three")
LISTS = {
    "moodle-participants.csv": "moodle",
    "moodle-grades-fr.csv": "moodle",
    "moodle-grades.xlsx": "moodle",
    "canvas-gradebook.csv": "canvas",
    "canvas-gradebook-split-names.csv": "canvas",
    "blackboard-grade-centre.csv": "blackboard",
}
ANSWERS = {
    "microsoft-forms.csv": (6, 6, 6),
    "google-forms-fr.csv": (6, 6, 6),
    "moodle-responses.csv": (6, 6, 5),
    "canvas-student-analysis.csv": (6, None, None),
}
RIGHT = "0.001406,0.01856,33.75,56.25,-5.625,20.25"  # of variant 001
HEADINGS = "phi_B,u_C,M_BC,M_CB,R_Ax,R_Dy"


@pytest.fixture(scope="module")
def sets(tmp_path_factory):
    made = {}

    def copy_of(roster, folder):
        if roster not in made:
            made[roster] = tmp_path_factory.mktemp("sets") / "week1"
            who = {"count": roster} if isinstance(roster, int) else {"roster": DOWNLOADS / roster}
            sd.make_exercises("sway-portal", made[roster], solutions=False, **who)
        return shutil.copytree(made[roster], folder / "week1")

    return copy_of


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def table(path):
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")), strict=True))


def grade(cell):
    assert re.fullmatch(r"(\d+(\.\d+)?)?", cell)
    return float(cell) if cell else None


def imported_by_moodle(path):
    """One column finds the user, never a name. An unknown user ends the import."""
    header, *rows = table(path)
    users = {"Email address": [f"student{i}@example.org" for i in (1, 2, 3)], "ID number": ["s1001", "s1002", "s1003"]}
    return {users[header[0]].index(row[0]): grade(row[header.index("week1")]) for row in rows}


def imported_by_canvas(path):
    header, possible, *rows = table(path)
    assert header == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "week1"]
    assert possible[0].strip() == "Points Possible" and grade(possible[5]) == 6
    return {["201", "202", "203"].index(row[1]): grade(row[5]) for row in rows}


def imported_by_blackboard(path):
    header, *rows = table(path)
    assert all(line.startswith('"') and line.endswith('"') for line in path.read_text("utf-8-sig").splitlines())
    column = header.index("week1 [Total Pts: 6 Score]")
    return {["student1", "student2", "student3"].index(x[header.index("Username")]): grade(x[column]) for x in rows}


@pytest.mark.parametrize("roster", LISTS)
def test_from_the_class_list_to_the_gradebook(roster, sets, tmp_path):
    folder, out, platform = sets(roster, tmp_path), tmp_path / "grades.csv", LISTS[roster]
    if platform == "blackboard":  # its list has no addresses, and Google's sheet has nothing else
        with pytest.raises(sd.ModelError, match="--add --roster"):
            sd.mark_class(folder, DOWNLOADS / "google-forms-fr.csv")
        sd.make_exercises(None, folder, roster=DOWNLOADS / "moodle-participants.csv", add=True)
    for answers, points in ANSWERS.items():
        words = ["check", folder, DOWNLOADS / answers, "--out", out, "--gradebook", platform, "--points", 6, "--force"]
        assert main(list(map(str, words))) == 0
        assert globals()[f"imported_by_{platform}"](out) == dict(enumerate(points)), answers


@pytest.mark.parametrize("roster", LISTS)
def test_no_list_gives_a_second_variant(roster, sets, tmp_path):
    folder = sets(roster, tmp_path)
    blackboard = shutil.copy(DOWNLOADS / "blackboard-grade-centre.csv", tmp_path / "download.xls")
    for other in (*(DOWNLOADS / name for name in (*LISTS, "moodle-responses.csv", "microsoft-forms.csv")), blackboard):
        made = sd.make_exercises(None, folder, roster=other, add=True)
        assert not made.added and [word in name for word, name in zip(WORDS, made.students.values())] == [True] * 3


def test_who_was_skipped_is_said():
    for name, who in (("canvas-gradebook.csv", "Student, Test"), ("blackboard-grade-centre.csv", "_PreviewUser")):
        assert who in read_roster(DOWNLOADS / name)[1][0]


def as_released(folder, ids):
    """Such a record has one identifier for each student, of no stated kind."""
    record = json.loads((folder / "set.json").read_text("utf-8"))
    record["variants"] = [
        {"variant": f"00{i}", "name": f"Student {word}", "id": id_, "label": f"Student {word}"}
        for i, (word, id_) in enumerate(zip(WORDS, ids), 1)
    ]
    (folder / "set.json").write_text(json.dumps(record))
    return folder


def test_the_number_of_a_response_is_nobodys_identifier(sets, tmp_path):
    folder, forms = as_released(sets(3, tmp_path), "123"), DOWNLOADS / "microsoft-forms.csv"
    assert [each.score for each in sd.mark_class(folder, forms).feedback.values()] == [1, 1, 1]
    cut = "\n".join(",".join([row[0], *row[3:5], *row[6:]]) for row in table(forms))
    with pytest.raises(sd.ModelError, match='"Student Three" has the identifier "1", which is that of "Student One"'):
        sd.mark_class(folder, written(tmp_path / "cut.csv", cut))


@pytest.mark.parametrize(
    "ids", [("s1001", "s1002", "s1003"), ("201", "202", "203"), ("student1", "student2", "student3")]
)
def test_a_released_set_knows_its_students_in_any_list(ids, sets, tmp_path):
    folder = as_released(sets(3, tmp_path), ids)
    for roster in LISTS:
        assert not sd.make_exercises(None, folder, roster=DOWNLOADS / roster, add=True).added


@pytest.mark.parametrize(
    ("who", "words"),
    [
        ("Student Two,s1001,", 'that of "Student One"'),
        ("Student Four,s1001,", 'that of "Student One"'),
        (",s1001,student2@example.org", "Correct one of the two"),
        ("Student One,s9999,", "not with the identifier"),
    ],
)
def test_a_row_that_could_be_anothers_is_refused(who, words, sets, tmp_path):
    answers = written(tmp_path / "a.csv", f"name,student id,email,{HEADINGS}\n{who},{RIGHT}")
    with pytest.raises(sd.ModelError, match=words):
        sd.mark_class(sets("moodle-grades.xlsx", tmp_path), answers)


def test_a_list_without_names_cannot_add_to_a_set_without_addresses(sets, tmp_path):
    with pytest.raises(sd.ModelError, match="Nothing tells whether"):
        sd.make_exercises(
            None, sets("blackboard-grade-centre.csv", tmp_path), roster=DOWNLOADS / "google-forms-fr.csv", add=True
        )


def test_moodles_responses_for_a_set_without_a_roster(sets, tmp_path):
    folder, out = sets(3, tmp_path), tmp_path / "grades.csv"
    marks = sd.mark_class(folder, DOWNLOADS / "moodle-responses.csv", out, gradebook="moodle", points=6)
    assert imported_by_moodle(out) == {0: 6, 1: 6, 2: 5} and "line 4 replaces" in marks.notes[0]
    bare = "\n".join(",".join(f'"{cell}"' for cell in row[:-1]) for row in table(DOWNLOADS / "moodle-responses.csv"))
    with pytest.raises(sd.ModelError, match="right answer"):
        sd.mark_class(folder, written(tmp_path / "bare.csv", bare))
    french = "Nom de famille;Prénom;Adresse de courriel;État;Question 1;Réponse 1\n"
    parts = " ; ".join(
        f"partie {i} : {x}" for i, x in enumerate(("1,406", "18,56", "33,75", "56,25", "-5,625", "20,25"), 1)
    )
    french += f'Two;Student;student2@example.org;Terminé;"Sujet 001. Calculez\nla structure";"{parts}"\n'
    french += 'Two;Student;student2@example.org;En cours;Sujet 002. Calculez;"partie 1 : 3"\nMoyenne globale;;;;;'
    assert sd.mark_class(folder, written(tmp_path / "fr.csv", french)).feedback["001"].score == 1


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        *(("(36.18)", "-36.18"), ("(36,18) kN", "-36.18 kN"), ("36.18-", "-36.18"), ("1 234,5", "1234.5")),
        *(("-1,234.5", "-1234.5"), ("1.234,5", "1234.5"), ("(1+2)", "(1+2)"), ("(3)/(4)", "(3)/(4)")),
    ],
)
def test_a_spreadsheets_numbers(cell, number):
    assert as_answer(cell, True) == number and not spoilt(cell)


@pytest.mark.parametrize(
    "cell", ["12-May", "May-25", "3/4/2026", "20.05.2026", "12-déc.", "5:30", "2026-05-12T00:00:00"]
)
def test_a_date_is_no_answer(cell):
    assert spoilt(cell) == "date"


def test_a_workbook_of_answers(sets, tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Week 1"],
        ["Student", *HEADINGS.split(",")],
        [None, "mrad", "mm", "kNm", "kNm", "kN", "kN"],
        ["Student One", 9, 9, 9, 9, 9, 9],
        ["One, Student", 1.406, 18.56, 33.75, "=50+6.25", "(5.625)", datetime.date(2025, 1, 20)],
        ["Average", 1, 2, 3, 4, 5, 6],
    ):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    marks = sd.mark_class(sets("moodle-participants.csv", tmp_path), tmp_path / "a.xlsx")
    assert marks.feedback["001"].score == pytest.approx(4 / 6)
    assert all(words in " ".join(marks.notes) for words in ("Average", "replaces", "into a date", "was not saved"))


def test_a_workbook_that_is_damaged_or_too_large(tmp_path):
    whole = (DOWNLOADS / "moodle-grades.xlsx").read_bytes()
    (tmp_path / "cut.xlsx").write_bytes(whole[:2000])
    with zipfile.ZipFile(tmp_path / "large.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 30_000_000)
    for name, words in (("cut.xlsx", "damaged"), ("large.xlsx", "too large")):
        with pytest.raises(sd.ModelError, match=words):
            read_roster(tmp_path / name)


def test_two_stray_quotes_swallow_no_student(tmp_path):
    with pytest.raises(sd.ModelError, match=r"line 2.*quotation"):
        read_roster(written(tmp_path / "c.csv", 'name,id\n"Student 1,1\nStudent 2,2\nStudent 3",3\nStudent 4,4'))


def test_the_exports_of_two_sets_and_of_late_students(sets, tmp_path):
    folder, other = sets("moodle-participants.csv", tmp_path), tmp_path / "week2"
    sd.make_exercises(
        "sway-portal", other, roster=["../Élève 1", "Student 2"], seed=2, solutions=False, separate=True, one_quiz=True
    )
    sd.make_exercises(None, folder, roster=["Student Four"], add=True)
    first, late, second = (
        ElementTree.parse(path).getroot()
        for path in (folder / "moodle.xml", folder / "added/moodle-004.xml", other / "moodle.xml")
    )
    assert (
        first.findtext(".//category/text") == late.findtext(".//category/text") != second.findtext(".//category/text")
    )
    (text,) = (each.text for each in late.findall("question/questiontext/text"))
    assert "Variant 004." in text and "(y)" not in text
    archive = zipfile.ZipFile(other / "canvas.zip")
    (quiz,) = (ElementTree.fromstring(archive.read(x)) for x in archive.namelist() if re.fullmatch(r"(\w+)/\1.xml", x))
    assert (quiz.findtext(".//{*}selection_number"), len(quiz.findall(".//{*}section/{*}section/{*}item"))) == ("1", 2)
    assert sorted(path.name for path in (other / "sheets").iterdir()) == ["001-eleve-1.pdf", "002-student-2.pdf"]
    assert "../Élève 1" in pypdf.PdfReader(other / "sheets/001-eleve-1.pdf").pages[0].extract_text()


def test_prairielearn_draws_every_variant(sets, tmp_path):
    folder, seen = sets(3, tmp_path) / "prairielearn", {}
    assert json.loads((folder / "info.json").read_text()).keys() == {"uuid", "title", "topic", "type"}
    generate = runpy.run_path(str(folder / "server.py"))["generate"]
    for _ in range(100):
        generate(data := {"params": {}, "correct_answers": {}, "options": {"question_path": str(folder)}})
        assert set(re.findall(r"params\.(\w+)", (folder / "question.html").read_text())) == set(data["params"])
        seen[data["params"]["picture"]] = [data["correct_answers"][box["name"]] for box in data["params"]["boxes"]]
    assert set(seen) == {path.name for path in (folder / "clientFilesQuestion").iterdir()}
    assert seen["001.png"] == pytest.approx([1.406, 18.56, 33.75, 56.25, -5.625, 20.25], rel=1e-3)


def test_feedback_a_summary_and_progress(sets, tmp_path):
    folder, said = sets("canvas-gradebook.csv", tmp_path), []
    odd = RIGHT.replace("33.75", "#panic($x \U00013000")
    answers = written(tmp_path / "a.csv", f"name,{HEADINGS}\nStudent One,{odd}")
    sd.mark_class(folder, answers, feedback=tmp_path / "back", summary=tmp_path / "class.png", progress=said.append)
    (page,) = (tmp_path / "back").iterdir()
    text = pypdf.PdfReader(page).pages[0].extract_text()
    assert all(words in text for words in ("One, Student", "#panic($x", "83%")) and "33.75" not in text
    mine = written(tmp_path / "back/2026-notes.pdf", "mine")
    with pytest.raises(sd.ModelError, match="--force"):
        sd.mark_class(folder, answers, feedback=tmp_path / "back")
    sd.mark_class(folder, answers, feedback=tmp_path / "back", force=True)
    assert set((tmp_path / "back").iterdir()) == {page, mine}
    assert "Marking: 1 of 1" in said and (tmp_path / "class.png").read_bytes().startswith(b"\x89PNG")


def test_a_failed_write_leaves_the_old_grades(sets, tmp_path, monkeypatch):
    folder, out = sets("moodle-participants.csv", tmp_path), written(tmp_path / "grades.csv", "old")
    with pytest.raises(sd.ModelError, match="username"):
        sd.mark_class(folder, DOWNLOADS / "microsoft-forms.csv", out, gradebook="blackboard", force=True)

    def locked(source, target):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(sd.ModelError, match="Close it"):
        sd.mark_class(folder, DOWNLOADS / "microsoft-forms.csv", out, gradebook="moodle", force=True)
    assert out.read_text() == "old" and {path.name for path in tmp_path.iterdir()} == {"week1", "grades.csv"}


def test_a_namesake_who_comes_late_gets_a_variant(tmp_path):
    sd.make_exercises("continuous-beam", tmp_path / "set", roster=["Student 1"], solutions=False)
    roster = written(tmp_path / "c.csv", "name,id\nStudent 1,7\nStudent 1,8")
    assert sd.make_exercises(None, tmp_path / "set", roster=roster, add=True).added == ("002",)


@pytest.mark.parametrize("last", ["Total,,2", ",Total,2", "Total: 2 students,,", ",,,7"])
def test_a_row_of_totals_is_no_student(last, tmp_path):
    students, notes = read_roster(written(tmp_path / "c.csv", f"no,name,id,score\n1,Student 1,1,3\n2,Sum,2,4\n{last}"))
    assert [each.name for each in students] == ["Student 1", "Sum"] and "Skipped" in notes[0]


def test_the_latest_submission_counts_in_a_sorted_sheet(sets, tmp_path):
    rows = [f"2026-10-06 10:00,Student One,{RIGHT}", "2026-10-05 10:00,Student One,1,1,1,1,1,1"]
    rows += ["2026-10-05 11:00,Student Two,1,1,46154,1,1,1", ",,1,2,3,4,5,6"]
    answers = written(tmp_path / "a.csv", "\n".join([f"Timestamp,name,{HEADINGS}", *rows]))
    marks = sd.mark_class(sets("moodle-participants.csv", tmp_path), answers)
    assert marks.feedback["001"].score == 1 and all(x in " ".join(marks.notes) for x in ("line 5", "for a date"))


def test_the_plain_scores_may_have_any_name_as_in_the_release(sets, tmp_path):
    folder, out = sets(3, tmp_path), tmp_path / "scores.xls"
    sd.mark_class(folder, folder / "key.csv", out)
    assert table(out)[1][:3] == ["001", "", "1"]
    with pytest.raises(sd.ModelError, match="as CSV"):
        sd.mark_class(folder, folder / "key.csv", out, gradebook="moodle", force=True)
