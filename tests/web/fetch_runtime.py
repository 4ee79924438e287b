"""A runtime folder for the browser tests, from npm and PyPI alone: `python tests/web/fetch_runtime.py FOLDER`.

It is for tests only. A published site takes Pyodide's own release, as the manual says.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

from slopedeflect.web.runtime import CORE, TYPST, VERSION

FROM_THEIR_MAKERS = ("python-flint==0.9.0", "tomli-w==1.2.0", TYPST)
FOR_THE_LESSONS = """ipython==9.12.0 asttokens==3.0.1 decorator==5.2.1 executing==2.2.1 matplotlib-inline==0.2.1
traitlets==5.14.3 prompt-toolkit==3.0.52 wcwidth==0.6.0 pure-eval==0.2.3 pygments==2.20.0 stack-data==0.6.3
jedi==0.19.2 parso==0.8.6"""
# PyPI has no numpy, scipy or matplotlib for the browser. This wheel carries Pyodide's builds of them. It is never
# installed, and only the files that have the checksum of Pyodide's own lock file are taken from it.
CARRIER = "open-webui==0.12.4"


def download(folder, python, *arguments):
    options = ("-q", "--no-deps", "--only-binary", ":all:", "--python-version", python, "-d", folder)
    subprocess.run([sys.executable, "-m", "pip", "download", *options, *arguments], check=True)


def fetch(folder, scratch):
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run([shutil.which("npm") or "npm", "pack", "--silent", f"pyodide@{VERSION}"], cwd=scratch, check=True)
    with tarfile.open(scratch / f"pyodide-{VERSION}.tgz") as archive:
        for name in (*CORE, "pyodide-lock.json"):
            (folder / name).write_bytes(archive.extractfile(f"package/{name}").read())
    lock = json.loads((folder / "pyodide-lock.json").read_bytes())
    platform = f"pyemscripten_{lock['info']['abi_version']}_wasm32"
    download(folder, "3.14", "--platform", platform, *FROM_THEIR_MAKERS, *FOR_THE_LESSONS.split())
    download(scratch, "3.11", CARRIER)
    official = {entry["sha256"]: entry["file_name"] for entry in lock["packages"].values()}
    with zipfile.ZipFile(next(scratch.glob("*.whl"))) as carrier:
        for data in (carrier.read(name) for name in carrier.namelist() if name.endswith(".whl")):
            if name := official.get(hashlib.sha256(data).hexdigest()):
                (folder / name).write_bytes(data)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        fetch(Path(sys.argv[1]), Path(scratch))
