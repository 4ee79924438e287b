"""`slopedeflect lessons`, and the packaging that it relies on."""

import tomllib
from pathlib import Path

from slopedeflect.cli import main

ROOT = Path(__file__).parents[2]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.suffix in (".ipynb", ".md", ".png")}


def test_the_lessons_are_copied_into_a_new_folder(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["lessons"]) == 0
    assert contents(tmp_path / "lessons") == contents(ROOT / "lessons")
    assert f"Copied {len(contents(ROOT / 'lessons'))} files" in capsys.readouterr().out


def test_changed_lessons_are_kept_and_missing_ones_restored(tmp_path, capsys):
    folder = tmp_path / "my course" / "frames"
    main(["lessons", str(folder)])
    (folder / "02-one-bar.ipynb").write_text("my answers")
    (folder / "10-sway.ipynb").unlink()
    capsys.readouterr()
    assert main(["lessons", str(folder)]) == 0
    assert contents(folder) == contents(ROOT / "lessons") | {"02-one-bar.ipynb": b"my answers"}
    said = capsys.readouterr().out
    assert "Copied 1 file " in said and "Kept your 02-one-bar.ipynb" in said


def test_a_file_in_place_of_the_folder_is_refused(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["lessons", str(tmp_path / "notes")]) == 1
    assert "Choose another folder" in capsys.readouterr().err


def test_the_wheel_lists_every_package_and_the_lessons():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    found = {".".join(path.parent.relative_to(ROOT).parts) for path in (ROOT / "slopedeflect").rglob("*.py")}
    assert set(listed) >= found | {"slopedeflect.lessons"}
