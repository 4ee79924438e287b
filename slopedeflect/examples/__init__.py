"""The built-in model files."""

from pathlib import Path

from ..arguments import WORD, checked
from ..errors import ModelError, suggestion
from ..frame import Frame, load


def example_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}


def example_file(name: str) -> Path:
    files = example_files()
    if name not in files:
        raise ModelError(f'There is no built-in example "{name}". {suggestion(name, files)}')
    return files[name]


@checked(name=WORD)
def example(name: str) -> Frame:
    """The built-in model of that name. The command `slopedeflect examples` lists them.

    >>> frame = sd.example("leaning-portal")
    """
    return load(example_file(name))
