"""Rosters as spreadsheets and learning platforms save them."""

import pytest

import slopedeflect as sd
from slopedeflect.exercises.roster import read_roster

NAMES = ["Élève 1", "Student 2"]


def names(tmp_path, text, encoding="utf-8"):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    return [student.name for student in read_roster(tmp_path / "class.csv")[0]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("gap", [",", ";", "\t"])
def test_delimiters_encodings_titles_and_blank_rows(tmp_path, gap, encoding):
    text = "Statics, group 2\r\n\r\nID|Name|Group\r\n7| Élève 1|A\r\n||\r\n8|Student 2|B\r\n"
    assert names(tmp_path, text.replace("|", gap), encoding) == NAMES


@pytest.mark.parametrize(
    "text",
    [
        "Élève 1\nStudent 2",
        "Students\nname\nÉlève 1\n\nStudent 2\n",
        "Nom;Prénom;Adresse de courriel\n1;Élève;a@example.org\n2;Student;b@example.org\n",
        'sep=,\n"First name","Last name"\nÉlève,1\nStudent,2\n',
        'Student,ID,Section\n    Points Possible,,\nÉlève 1,4,A\nStudent 2,5,A\n"Student, Test",6,A\n',
    ],
)
def test_headings(tmp_path, text):
    assert names(tmp_path, text) == NAMES


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16"])
def test_only_a_guessed_code_page_gets_a_note(tmp_path, encoding):
    names(tmp_path, "name\nÉlève 1", encoding)
    assert len(read_roster(tmp_path / "class.csv")[1]) == (encoding == "cp1252")


def test_a_comma_within_a_name_is_kept(tmp_path):
    assert names(tmp_path, "name\nStudent, A\nStudent, B\n") == ["Student, A", "Student, B"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name\nStudent 1\nstudent 1\n", "line 3.*twice"),
        ("name\n", "no students"),
        ("a,b,c\n1,2,3\n", "heading"),
        ("name,group\n,A\n", "line 2.*no name"),
        ('name\n"Student 1\nStudent 2\nStudent 3\n', "quotation"),
    ],
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(sd.ModelError, match=cause):
        names(tmp_path, text)
