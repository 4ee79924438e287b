"""Compiling ahead what the page imports for its first answer, which is half the time of a first visit.

Bytecode belongs to one version of Python, so the site's own Pyodide makes it, by running this file. That takes Node.
Without it, each browser compiles for itself.
"""

import ast
import gzip
import importlib
import marshal
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from importlib.machinery import SourceFileLoader
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from types import CodeType

_LIBRARY, _ZIPPED = "/lib/python3.14", "/lib/python314.zip"  # the first is where interpreter.js unpacks the second
_UNCHECKED = (1).to_bytes(4, "little") + bytes(8)  # in a .pyc: it holds whatever the date of its source
_IN_NODE = """
const { loadPyodide } = await import("./pyodide.mjs");
const pyodide = await loadPyodide({ env: { PYTHONNODEBUGRANGES: "1" } });
pyodide.mountNodeFS("/runtime", process.cwd());
pyodide.runPython(`import runpy; runpy.run_path("/runtime/bytecode.py", run_name="__main__")`);
"""


def compiled_ahead(files: Mapping[str, bytes]) -> bytes | None:
    """A packed zip archive, from Pyodide's own files and the wheels that solving needs."""
    if not (node := shutil.which("node")):
        return None
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(__file__, folder)
        for name, data in {**files, "compile.mjs": _IN_NODE.encode()}.items():
            Path(folder, name).write_bytes(data)
        try:
            subprocess.run([node, "compile.mjs"], cwd=folder, capture_output=True, check=True, timeout=300)
            return gzip.compress(Path(folder, "bytecode.zip").read_bytes(), 6, mtime=0)
        except (OSError, subprocess.SubprocessError):  # such as a Node that is too old
            return None


def _without_manual(source: bytes, path: str) -> CodeType:
    """Only the first line of each docstring is kept, or the download would be half as large again."""
    nodes = [tree := ast.parse(source)]
    for node in nodes:
        first = node.body[0] if node.body else None
        if isinstance(first, ast.Expr) and isinstance(text := first.value, ast.Constant) and type(text.value) is str:
            text.value = text.value.strip().partition("\n")[0]
        nodes += [x for x in node.body if isinstance(x, (ast.ClassDef, ast.FunctionDef))]  # type: ignore[misc]
    return compile(tree, path, "exec", dont_inherit=True)


def _within_pyodide(folder: Path) -> None:
    codes: dict[str, CodeType] = {}

    def noted(_: object, source: bytes, path: str) -> CodeType:
        return codes.setdefault(path, _without_manual(source, path))

    for wheel in folder.glob("*.whl"):
        zipfile.ZipFile(wheel).extractall(f"{_LIBRARY}/site-packages")
    importlib.invalidate_caches()
    SourceFileLoader.source_to_code = noted  # type: ignore[assignment,method-assign]
    desk, examples = map(importlib.import_module, ("slopedeflect.web.desk", "slopedeflect.examples"))
    desk.results(examples.example_files()["leaning-portal"].read_text(encoding="utf-8"), "en", 30, 240)
    library = zipfile.ZipFile(_ZIPPED)
    for path in {getattr(module, "__file__", None) or "" for module in sys.modules.values()}:
        if path.startswith(_ZIPPED):
            noted(None, library.read(path.removeprefix(f"{_ZIPPED}/")), path.replace(_ZIPPED, _LIBRARY))
    with zipfile.ZipFile(folder / "bytecode.zip", "w") as archive:
        for path in sorted(x for x in codes if "/slopedeflect/" not in x):  # with ours, a visit would pass 25 MB
            name = zipfile.ZipInfo(f"{path[1:-3]}.{sys.implementation.cache_tag}.pyc")
            archive.writestr(name, MAGIC_NUMBER + _UNCHECKED + marshal.dumps(codes[path]))


if __name__ == "__main__":
    _within_pyodide(Path("/runtime"))
