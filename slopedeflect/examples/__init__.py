"""The built-in model files."""

from pathlib import Path

from ..errors import ModelError, suggestion
from ..frame import Frame, load


def example_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}


def example_file(name: str) -> Path:
    files = example_files()
    if name not in files:
        raise ModelError(f'There is no built-in example "{name}". {suggestion(name, files)}')
    return files[name]


def example(name: str) -> Frame:
    """A built-in model; `slopedeflect examples` lists them."""
    return load(example_file(name))
