"""Writing a set all at once: the folder ends up with the whole new set, or as it was."""

import shutil
from collections.abc import Mapping
from pathlib import Path
from tempfile import mkdtemp

from ..errors import ModelError
from .record import RECORD

_OURS = (RECORD, "sheets.pdf", "solutions.pdf", "gaps.pdf", "key.csv", "moodle.xml", "canvas.zip")


def files_of_set(folder: Path) -> list[Path]:
    """The files that a set has in the folder. Any others are the instructor's, and are never touched."""
    variants = [path for path in sorted(folder.glob("variants/*.toml")) if path.stem.isdigit() and len(path.stem) > 2]
    return [folder / name for name in _OURS if (folder / name).exists()] + variants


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
    try:
        is_new = not folder.exists()
        folder.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(mkdtemp(prefix=".slopedeflect-", dir=folder.parent if is_new else folder))
        try:
            for side in ("new", "old"):
                (draft / side / "variants").mkdir(parents=True)
            for name, data in files.items():
                (draft / "new" / name).write_bytes(data)
            if is_new:
                (draft / "new").rename(folder)
            else:
                (folder / "variants").mkdir(exist_ok=True)
                moves = [(path, draft / "old" / path.relative_to(folder)) for path in files_of_set(folder)]
                _move_all([*moves, *((draft / "new" / name, folder / name) for name in files)])
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise ModelError(
            f"Cannot write the set into {folder}: {error.strerror}. Close its files, or choose another folder."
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
