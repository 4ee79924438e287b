"""`slopedeflect lessons`"""

import argparse
from pathlib import Path

from ..errors import ModelError
from ..reading.files import write_whole
from .terminal import show

_PACKAGE = Path(__file__).resolve().parents[1]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.description = f"{parser.description}; files already there are kept"
    parser.add_argument("folder", nargs="?", default="lessons", metavar="FOLDER", help="where to (default: lessons)")


def lesson_files() -> dict[str, Path]:
    """By their names within the folder. A wheel has the lessons inside the package; a clone has them beside it."""
    for folder in (_PACKAGE / "lessons", _PACKAGE.parent / "lessons"):
        if notebooks := sorted(folder.glob("[0-9][0-9]-*.ipynb")):
            files = [*notebooks, folder / "README.md", *sorted(folder.glob("figures/*.png"))]
            return {path.relative_to(folder).as_posix(): path for path in files}
    raise ModelError("This installation has no lessons. Install slopedeflect again.")


def run(options: argparse.Namespace) -> None:
    folder, copied, changed = Path(options.folder), 0, []
    try:
        (folder / "figures").mkdir(parents=True, exist_ok=True)
        for name, source in lesson_files().items():
            target, data = folder / name, source.read_bytes()
            if not target.exists():
                write_whole(target, data)
                copied += 1
            elif target.read_bytes() != data:
                changed.append(name)
    except OSError as error:
        raise ModelError(f"Cannot copy the lessons to {folder}: {error.strerror}. Choose another folder.") from None
    lines = [f"Copied {copied} file{'s' * (copied != 1)} to {folder}." if copied else f"{folder} has all the lessons."]
    lines += [f"Kept your {name}. For a fresh copy, rename it and run this again." for name in changed]
    show("\n".join([*lines, f'Open them with: jupyter lab "{folder}"']))
