"""The lessons in JupyterLite, which runs them in the browser too."""

import copy
import json
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..errors import ModelError
from .runtime import OFFICIAL, TYPST, Runtime
from .wheels import installed_wheel

_LOCK = "runtime/lessons-lock.json"
_REPACKED = {"comm": ["traitlets"], "ipywidgets": ["comm", "ipython"], "pypdf": []}  # with what each depends on


def lessons_site(runtime: Runtime, lessons: Mapping[str, Path]) -> dict[str, bytes]:
    """By their paths in the site. The packages that a notebook needs are added to the runtime."""
    if not all(map(find_spec, ("jupyterlite_core", "jupyterlite_pyodide_kernel", "jupyter_server", *_REPACKED))):
        raise ModelError('--lessons needs JupyterLite. Install it with: pip install "slopedeflect[lite]"')
    runtime.take(("micropip", "ipython", "jedi"))
    for name, depends in _REPACKED.items():
        runtime.add(installed_wheel(name), [name], depends)
    lock = copy.deepcopy(runtime.lock())
    lock["packages"]["slopedeflect"]["depends"] += ["matplotlib", "ipywidgets"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for path, source in lessons.items():
            (folder / "files" / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / "files" / path).write_bytes(_with_its_packages(source, runtime))
        (folder / "jupyter-lite.json").write_text(json.dumps(_settings(runtime)), encoding="utf-8")
        command = [sys.executable, "-m", "jupyterlite_core", "build", "--contents", "files", "--no-sourcemaps"]
        done = subprocess.run([*command, "--apps", "lab"], cwd=folder, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise ModelError(f"JupyterLite could not be built. Leave out --lessons, or mend this: {done.stderr[-600:]}")
        built = (path for path in (folder / "_output").rglob("*") if path.is_file())
        files = {f"lessons/{path.relative_to(folder / '_output').as_posix()}": path.read_bytes() for path in built}
    return files | {_LOCK: json.dumps(lock).encode()}


def _settings(runtime: Runtime) -> dict[str, Any]:
    kernel = {
        "pyodideUrl": ("./../runtime/" if runtime.folder else OFFICIAL) + "pyodide.mjs",
        "loadPyodideOptions": {"lockFileURL": f"../{_LOCK}"},
        "disablePyPIFallback": bool(runtime.folder),
    }
    plugins = {"@jupyterlite/pyodide-kernel-extension:kernel": kernel}
    viewers = {"@jupyterlab/docmanager-extension:plugin": {"defaultViewers": {"markdown": "Markdown Preview"}}}
    settings = {"litePluginSettings": plugins, "settingsOverrides": viewers}
    return {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings}


def _with_its_packages(lesson: Path, runtime: Runtime) -> bytes:
    """The kernel fetches only what a cell itself imports, so a lesson that makes PDFs starts by asking for more."""
    data = lesson.read_bytes()
    if lesson.suffix != ".ipynb" or b"sd.make_exercises(" not in data:
        return data
    notebook = json.loads(data)
    first = next(cell for cell in notebook["cells"] if cell["cell_type"] == "code")
    first["source"] = [f"%pip install -q pypdf {'typst' if runtime.folder else TYPST}\n", *first["source"]]
    return json.dumps(notebook).encode()
