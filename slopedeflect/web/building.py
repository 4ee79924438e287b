"""Writing the static site: the page, its words and examples, and Python with this package in it."""

import hashlib
import json
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import ModelError, ModelWarning, listed
from ..examples import example_files
from ..exercises.families import FAMILIES, LEVELS
from ..exercises.problem import SET_METHODS
from ..methods import METHODS, WITHOUT_SYMMETRY
from ..model.notations import NOTATIONS
from ..reading.files import write_whole
from ..worked.language import FOLDER, language
from ..worked.solution import NUMBERS
from ..worked.writers.html import HERE, katex_css
from . import desk
from .lite import lessons_site
from .runtime import FOR_SOLVING, OFFICIAL, ON_DEMAND, TYPST, Runtime
from .wheels import own_wheel

PAGE = Path(__file__).with_name("page")
_LIST = ".slopedeflect-site"  # the files of the last build, which the next may replace


def build_site(out: Path, runtime_folder: Path | None = None, lessons: Mapping[str, Path] | None = None) -> int:
    """What comes back is its size in bytes."""
    runtime = Runtime(runtime_folder)
    runtime.take((*FOR_SOLVING, *ON_DEMAND, *([] if runtime_folder else ["micropip"])))
    runtime.add(own_wheel(), ["slopedeflect"], FOR_SOLVING)
    runtime.compile_ahead("slopedeflect")
    page = {path.name: path.read_bytes() for path in PAGE.iterdir() if path.suffix in (".html", ".css", ".js", ".svg")}
    page["katex.js"], page["katex.css"] = (HERE / "katex" / "katex.min.js").read_bytes(), katex_css().encode()
    page["document.css"] = (HERE / "page.css").read_bytes()
    page["site.json"] = json.dumps(_contents(runtime, bool(lessons)), ensure_ascii=False).encode()
    # A browser fetches the page for use offline whenever this script changes.
    listing = f"const FILES = {json.dumps(sorted(page))}; // {hashlib.sha256(b''.join(page.values())).hexdigest()}"
    page["offline.js"] = page["offline.js"].replace(b'const FILES = [""];', listing.encode())
    files = page | (lessons_site(runtime, lessons) if lessons else {})
    files |= {f"runtime/{name}": data for name, data in runtime.files().items()}
    notices = runtime.notices() | {"KaTeX": (HERE / "katex" / "NOTICE").read_text(encoding="utf-8")}
    files["NOTICES.txt"] = "\n\n".join(f"{'=' * 20} {name}\n\n{text}" for name, text in notices.items()).encode(
        "utf-8-sig"
    )
    _write(out, files | {".nojekyll": b""})  # or GitHub Pages would leave some files out
    return sum(map(len, files.values()))


def _contents(runtime: Runtime, has_lessons: bool) -> dict[str, Any]:
    """All that the page needs to know before Python has started."""
    phrases = {path.stem: language(path.stem).phrases for path in sorted(FOLDER.glob("*.toml"))}
    texts = {name: path.read_text(encoding="utf-8") for name, path in example_files().items()}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ModelWarning)
        examples = {name: {"text": text, **desk.read(text)} for name, text in texts.items()}
    return {
        "words": {code: own["page"] | own["families"] for code, own in phrases.items()},
        "examples": examples,
        "methods": {x: {"symmetry": x not in WITHOUT_SYMMETRY, "practice": x in SET_METHODS} for x in METHODS},
        "notations": list(NOTATIONS),
        "numbers": NUMBERS,
        "families": list(FAMILIES),
        "levels": LEVELS,
        "lessons": has_lessons,
        "python": {
            "core": "runtime/" if runtime.folder else OFFICIAL,
            "packed": runtime.packed,
            "edition": hashlib.sha256(runtime.core.get("pyodide.mjs", OFFICIAL.encode())).hexdigest()[:12],
            "lock": runtime.lock(),
            "bytecode": hashlib.sha256(runtime.bytecode).hexdigest() if runtime.bytecode else "",
            "on_demand": ON_DEMAND,
            "typst": TYPST,
        },
    }


def _write(out: Path, files: Mapping[str, bytes]) -> None:
    """Only the files of an earlier build are replaced or removed."""
    try:
        earlier = set((out / _LIST).read_text(encoding="utf-8").splitlines()) if (out / _LIST).exists() else set()
        others = [name for name in files if name not in earlier and (out / name).exists()]
        if taken := [name for name in others if (out / name).read_bytes() != files[name]]:
            raise ModelError(f"{out} already has {listed(taken, most=4)}. Move that, or choose another folder.")
        out.mkdir(parents=True, exist_ok=True)
        write_whole(out / _LIST, "\n".join(sorted({*earlier, *files})).encode())
        for name, data in files.items():
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            write_whole(out / name, data)
        for stale in (out / name for name in earlier - files.keys()):
            if stale.is_file() and stale.resolve().is_relative_to(out.resolve()):
                stale.unlink()
        write_whole(out / _LIST, "\n".join(sorted(files)).encode())
    except OSError as error:
        raise ModelError(f"Cannot write the site to {out}: {error.strerror}. Choose another folder.") from None
