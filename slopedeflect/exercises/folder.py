"""Writing a set all at once: the folder ends up with the whole new set, or as it was."""

import re
import secrets
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..errors import ModelError
from .record import RECORD, read_record

_OURS = (RECORD, "sheets.pdf", "solutions.pdf", "gaps.pdf", "key.csv", "moodle.xml", "canvas.zip")
_WITHIN = {
    "variants": r"\d{3,}\.toml",
    "added": r"moodle-\d{3,}\.xml|canvas-\d{3,}\.zip",
    "prairielearn": r"(info|variants)\.json|question\.html|server\.py",
    "prairielearn/clientFilesQuestion": r"\d{3,}\.png",
}


def files_of_set(folder: Path) -> list[Path]:
    """The files that a set has in the folder. Any others are the instructor's, and are never touched."""
    within = [x for name, own in _WITHIN.items() for x in sorted(folder.glob(f"{name}/*")) if re.fullmatch(own, x.name)]
    return [folder / name for name in (*_OURS, *_single_sheets(folder)) if (folder / name).exists()] + within


def _single_sheets(folder: Path) -> list[str]:
    """Only the record can tell them from files of the instructor's own."""
    try:
        record = read_record(folder)
    except ModelError:
        return []
    return [entry.sheet for entry in record.entries if record.settings.separate]


def check_folder(folder: Path, replace: bool) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise ModelError(f"{nearest} is a file, so the set cannot go there. Choose a folder.")
    existing = files_of_set(folder)
    if folders := [path for path in existing if path.is_dir()]:
        raise ModelError(f"{folders[0]} is a folder, where the set has a file. Move it, or choose another folder.")
    if existing and not replace:
        raise ModelError(
            f"{folder} already holds a set ({existing[0].name}). Choose another folder, add late students to it "
            "(--add), or replace it (--force)."
        )


def write_set(folder: Path, files: Mapping[str, bytes]) -> None:
    write_all(folder, files, files_of_set(folder), "the set")


def write_all(folder: Path, files: Mapping[str, bytes], old: Sequence[Path], what: str) -> None:
    """The `old` files give way to the new."""
    try:
        is_new = not folder.exists()
        # Not by mkdtemp: on Windows, what is moved out of such a folder stays private to its owner.
        draft = (folder.parent if is_new else folder) / f".slopedeflect-{secrets.token_hex(6)}"
        try:
            for path in (*(draft / "new" / x for x in files), *(draft / "old" / x.relative_to(folder) for x in old)):
                path.parent.mkdir(parents=True, exist_ok=True)
            for name, data in files.items():
                (draft / "new" / name).write_bytes(data)
            if is_new:
                (draft / "new").rename(folder)
            else:
                for name in files:
                    (folder / name).parent.mkdir(parents=True, exist_ok=True)
                moves = [(path, draft / "old" / path.relative_to(folder)) for path in old]
                _move_all([*moves, *((draft / "new" / name, folder / name) for name in files)])
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise ModelError(
            f"Cannot write {what} into {folder}: {error.strerror}. Close its files, or choose another folder."
        ) from None


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Rename each file, or if one fails, put back those that were moved."""
    done = []
    try:
        for source, target in moves:
            source.rename(target)
            done.append((source, target))
    except BaseException:  # Ctrl-C too
        for source, target in reversed(done):
            target.rename(source)
        raise
