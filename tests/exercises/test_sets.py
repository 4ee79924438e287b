"""A whole set: its files, late students, and marking the class."""

import base64
import csv
import html
import io
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pypdf
import pytest

import slopedeflect as sd
from slopedeflect.cli import main
from slopedeflect.exercises import making, workers
from slopedeflect.exercises.output import variant

NAMES = ["Élève 1", "=1+1", '../<b>{1:SA:=x}</b> #panic("x") $x$', "Student \U00013000\U0001e900"]
TITLE = "A {1:SA:=title} <i>&"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sets") / "set"
    sd.make_exercises("sway-portal", folder, roster=NAMES, solutions=False, title=TITLE)
    return folder


def rows(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


def pages(path):
    return [page.extract_text() for page in pypdf.PdfReader(path).pages]


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def online(folder):
    """The key's values as the exports ask for them: in mm and mrad."""
    return [float(row["value"]) * (1000 if row["unit"] in ("m", "rad") else 1) for row in rows(folder / "key.csv")]


def test_every_key_agrees_with_a_fresh_solve(made):
    key = rows(made / "key.csv")
    assert list(key[0]) == ["variant", "student", "quantity", "value", "unit"]
    assert len(key) == 6 * len(NAMES)
    for row in key:
        result = sd.solve(sd.load(made / "variants" / f"{row['variant']}.toml"), False, method="matrix").to_dict()
        expected = {
            "phi(B)": -result["displacements"]["B"]["rz"],
            "ux(C)": result["displacements"]["C"]["x"],
            "M(BC,B)": -result["end_forces"]["BC"]["B"]["mz"],
            "M(BC,C)": -result["end_forces"]["BC"]["C"]["mz"],
            "Rx(A)": result["reactions"]["A"]["fx"],
            "Ry(D)": result["reactions"]["D"]["fy"],
        }
        assert float(row["value"]) == pytest.approx(expected[row["quantity"]], rel=1e-8)


def test_sheets_hold_names_as_text_and_no_answer(made):
    texts = pages(made / "sheets.pdf")
    assert len(texts) == len(NAMES)
    assert all(name in text for name, text in zip([*NAMES[:3], "Student"], texts))
    for row in rows(made / "key.csv"):
        assert f"{abs(float(row['value'])):#.4g}" not in texts[int(row["variant"]) - 1]
    assert {row["student"] for row in rows(made / "key.csv")} == {"'=1+1", *NAMES} - {"=1+1"}


def test_moodle_is_read_back(made):
    category, *questions = ElementTree.parse(made / "moodle.xml").getroot()
    assert category.get("type") == "category"
    number, found = r"(-?\d+(?:\.\d+)?)", []
    field = re.compile(rf"\{{1:NUMERICAL:={number}:{number}#[^~#}}]+~%0%{number}:\2#[^~#}}]*sign[^~#}}]*\}}")
    for question in questions:
        text, picture = question.findtext("questiontext/text"), question.find("questiontext/file")
        assert question.get("type") == "cloze"
        assert "{" not in field.sub("", text) + question.findtext("name/text")
        assert ElementTree.fromstring(f"<div>{text}</div>").find("p/img").get("src") == (
            f"@@PLUGINFILE@@/{picture.get('name')}"
        )
        assert base64.b64decode(picture.text, validate=True).startswith(b"\x89PNG")
        found += [tuple(map(float, match)) for match in field.findall(text)]
    for got, value in zip(found, online(made), strict=True):
        assert got == pytest.approx((value, abs(value) / 100, -value), rel=1e-6)


def test_canvas_is_read_back(made):
    archive, found = zipfile.ZipFile(made / "canvas.zip"), []
    manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
    assert {each.get("href") for each in manifest.findall(".//{*}file")} == {*archive.namelist()} - {"imsmanifest.xml"}
    resources = {each.get("identifier"): each for each in manifest.findall(".//{*}resource")}
    assert all(each.get("identifierref") in resources for each in manifest.findall(".//{*}dependency"))
    quizzes = [each.find("{*}file").get("href") for each in resources.values() if each.get("type") == "imsqti_xmlv1p2"]
    for name, quiz in zip(NAMES, (ElementTree.fromstring(archive.read(path)) for path in quizzes), strict=True):
        assert quiz.find("{*}assessment").get("title").endswith(f"{NAMES.index(name) + 1:03}")
        for item in quiz.findall(".//{*}item"):
            assert item.findtext(".//{*}fieldentry") == "numerical_question"
            source = ElementTree.fromstring(f"<div>{item.findtext('.//{*}mattext')}</div>").find("p/img").get("src")
            assert archive.read(html.unescape(source).removeprefix("$IMS-CC-FILEBASE$/")).startswith(b"\x89PNG")
            found.append(tuple(float(item.findtext(f".//{{*}}{tag}")) for tag in ("vargte", "varequal", "varlte")))
    for got, value in zip(found, online(made), strict=True):
        assert got == pytest.approx((value - abs(value) / 100, value, value + abs(value) / 100), rel=1e-6)


def test_a_late_student_changes_no_one_else(made, tmp_path):
    folder = shutil.copytree(made, tmp_path / "set")
    (folder / "notes.txt").write_text("mine")
    result = sd.make_exercises(None, folder, roster=["Student 5", *reversed(NAMES)], add=True)
    assert result.added == ("005",)
    assert list(result.students.values()) == [*NAMES, "Student 5"]
    assert rows(folder / "key.csv")[:-6] == rows(made / "key.csv")
    assert contents(made / "variants").items() < contents(folder / "variants").items()
    assert len({tuple(online(folder)[i : i + 6]) for i in range(0, 30, 6)}) == 5
    assert (folder / "notes.txt").read_text() == "mine"
    with pytest.raises(sd.ModelError, match="another seed"):
        sd.make_exercises(None, folder, count=1, add=True, seed=9)


@pytest.mark.parametrize("harm", [None, "sheets.pdf", "prairielearn/clientFilesQuestion/002.png", "set.json"])
def test_only_the_late_student_is_typeset_while_the_set_is_whole(made, tmp_path, monkeypatch, harm):
    folder, at_once, typeset = shutil.copytree(made, tmp_path / "set"), tmp_path / "at once", []
    sd.make_exercises("sway-portal", at_once, roster=[*NAMES, "Late"], solutions=False, title=TITLE)
    if harm == "set.json":  # a value of the key
        (folder / harm).write_text(re.sub(r"(\d)\.(\d{8})", r"\1.7\2", (folder / harm).read_text("utf-8")), "utf-8")
    elif harm:
        (folder / harm).write_bytes((folder / harm).read_bytes()[:-200])
    prepare = variant.prepare
    monkeypatch.setattr(variant, "prepare", lambda *job: typeset.append(job[1]) or prepare(*job))
    sd.make_exercises(None, folder, roster=["Late"], add=True)
    assert typeset == (["001", "002", "003", "004", "005"] if harm else ["005"])
    assert pages(folder / "sheets.pdf") == pages(at_once / "sheets.pdf")
    for name in ("key.csv", "moodle.xml", "canvas.zip", "prairielearn/variants.json", "variants/005.toml"):
        assert (folder / name).read_bytes() == (at_once / name).read_bytes()


def test_a_variant_that_was_edited_gets_a_new_key(made, tmp_path):
    folder = shutil.copytree(made, tmp_path / "set")
    shutil.copy(folder / "variants/002.toml", folder / "variants/001.toml")
    sd.make_exercises(None, folder, count=1, add=True)
    assert online(folder)[:6] == online(made)[6:12]


def test_ctrl_c_leaves_the_set_as_it_was(made, tmp_path):
    def impatient(text):
        if text.startswith("Writing"):
            raise KeyboardInterrupt

    folder = shutil.copytree(made, tmp_path / "set")
    with pytest.raises(KeyboardInterrupt):
        sd.make_exercises(None, folder, count=1, add=True, progress=impatient)
    assert contents(folder) == contents(made)


def test_a_set_is_never_overwritten_unasked_or_left_half_written(made, tmp_path, monkeypatch):
    folder, options = shutil.copytree(made, tmp_path / "set"), {"count": 1, "solutions": False}
    with pytest.raises(sd.ModelError, match="--force"):
        sd.make_exercises("gable", folder, **options)
    rename, calls = Path.rename, []

    def interrupted(source, target):
        calls.append(source)
        if len(calls) == 12:  # the old files are out, and some new ones are in
            raise KeyboardInterrupt
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt):
        sd.make_exercises("gable", folder, force=True, **options)
    assert contents(folder) == contents(made)
    sd.make_exercises("gable", folder, force=True, **options)
    assert os.listdir(folder / "variants") == ["001.toml"]


def test_solutions_and_gaps_in_french(tmp_path):
    arguments = "continuous-beam --count 1 --lang fr --notation french --gaps end_moments,forces --out"
    assert main(["exercises", *arguments.split(), str(tmp_path)]) == 0
    moment = next(row for row in rows(tmp_path / "key.csv") if row["quantity"] == "M(BC,B)")
    digits = f"{abs(float(moment['value'])):.4g}".replace(".", ",")
    solution, gaps = ("".join(pages(tmp_path / name)).replace(" ", "") for name in ("solutions.pdf", "gaps.pdf"))
    assert digits in solution
    assert digits not in gaps
    assert "Momentsauxextrémités" in gaps
    assert "trigonométrique" in pages(tmp_path / "sheets.pdf")[0]


def test_the_key_gets_full_marks(made):
    marks = sd.mark_class(made, made / "key.csv")
    assert [each.score for each in marks.feedback.values()] == [1] * len(NAMES)


def test_marking_a_class(made, tmp_path):
    held = sd.load(made / "variants" / "001.toml")
    held.support("C", fix=["x"])  # the frame of a student who forgets the sway
    braced = sd.solve(held, False)
    right = {row["quantity"]: float(row["value"]) for row in rows(made / "key.csv") if row["variant"] == "002"}
    lines = [
        "Student;M(BC,B);M(BC,C);ux(C) [mm];Remarks",
        f"élève 1;{braced.moment('BC', 'B'):.3f};{braced.moment('BC', 'C'):.3f};;".replace(".", ","),
        f"=1+1;{right['M(BC,B)']};12 +;{1000 * right['ux(C)']};late",
    ]
    (tmp_path / "answers.csv").write_bytes("\r\n".join(lines).encode("cp1252"))
    marks = sd.mark_class(made, tmp_path / "answers.csv", tmp_path / "scores.csv")
    assert marks.mistakes == {"sway_forgotten": 1}
    scores = rows(tmp_path / "scores.csv")
    assert [float(row["score"]) for row in scores] == [0, 0.3333, 0, 0]
    assert scores[1]["student"] == "'=1+1"
    assert "Remarks" in repr(marks)
    with pytest.raises(sd.ModelError, match="exists"):
        sd.mark_class(made, tmp_path / "answers.csv", tmp_path / "scores.csv")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("student,M_BC\nEleve 1,3", 'line 2.*Did you mean "Élève 1"'),
        ("variant,student,M_BC\n2,Élève 1,3", "has variant 001"),
        ("variant,M_BC\n9,3", "no variant 9"),
        ("variant,M_BC,M_BC\n1,3,4", "M_BC twice"),
        ("variant,M_BC\n1,3,5\n2,4", "more cells"),
        ("M_BC\n3", "whose"),
    ],
)
def test_unclear_answer_sheets_are_refused(made, tmp_path, text, cause):
    (tmp_path / "answers.csv").write_text(text, encoding="utf-8")
    with pytest.raises(sd.ModelError, match=cause):
        sd.mark_class(made, tmp_path / "answers.csv")


@pytest.mark.parametrize(("text", "cause"), [('{"format": 2}', "Upgrade"), ("[1", "damaged")])
def test_a_record_that_cannot_be_read(tmp_path, text, cause):
    (tmp_path / "set.json").write_text(text)
    with pytest.raises(sd.ModelError, match=cause):
        sd.make_exercises(None, tmp_path, count=1, add=True)


def test_a_script_without_a_main_guard_gives_the_same_bytes_in_parallel(made, tmp_path):
    (tmp_path / "script.py").write_text(
        "import slopedeflect as sd\nfrom slopedeflect.exercises import workers\n"
        "workers.JOBS_PER_WORKER, workers.cores = 1, lambda: 2\nprint('once')\n"
        f"sd.make_exercises('sway-portal', 'set', roster={NAMES!a}, solutions=False, title={TITLE!a})"
    )
    run = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert run.stdout == "once\n"
    assert contents(tmp_path / "set") == contents(made)


def test_a_class_that_is_set_in_parts_has_the_same_pages(made, tmp_path, monkeypatch):
    monkeypatch.setattr(making, "IN_A_PART", 3)
    sd.make_exercises("sway-portal", tmp_path, roster=NAMES, solutions=False, title=TITLE)
    for part, whole in zip(pages(tmp_path / "sheets.pdf"), pages(made / "sheets.pdf"), strict=True):
        assert "".join(part.split()) == "".join(whole.split())


def test_jobs_are_done_where_no_worker_starts(monkeypatch):
    monkeypatch.setattr(workers, "cores", lambda: 3)
    monkeypatch.setattr(sys, "executable", "/no/such/python")
    assert workers.in_parallel(pow, [(i, 2) for i in range(40)], lambda done: None) == [i * i for i in range(40)]
