"""Wheels of pure Python, packed from what is installed here, so that a site is built without a network."""

import io
import zipfile
import zlib
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from .. import __version__

PACKAGE = Path(__file__).resolve().parents[1]
_NOT_FOR_THE_BROWSER = ("__pycache__", "lessons", "page")


class Wheel(NamedTuple):
    file_name: str
    data: bytes

    def is_whole(self) -> bool:
        try:
            with zipfile.ZipFile(io.BytesIO(self.data)) as archive:
                return archive.testzip() is None
        except (zipfile.BadZipFile, zlib.error, ValueError, EOFError):
            return False

    def notices(self) -> str:
        """Its licence files, or else what its metadata says of its licence."""
        with zipfile.ZipFile(io.BytesIO(self.data)) as archive:
            about = [name for name in archive.namelist() if ".dist-info/" in name and not name.endswith("/")]
            files = [x for x in about if any(word in x.upper() for word in ("LICEN", "COPYING", "NOTICE"))]
            names = files or [name for name in about if name.endswith("/METADATA")]
            lines = (line for name in names for line in archive.read(name).decode(errors="replace").splitlines())
            return "\n".join(line for line in lines if files or "License" in line)


def _packed(name: str, version: str, files: Mapping[str, bytes]) -> Wheel:
    """The same files always give the same bytes."""
    stem, buffer = f"{name.replace('-', '_')}-{version}", io.BytesIO()
    about = {
        "METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n",
        "WHEEL": "Wheel-Version: 1.0\nGenerator: slopedeflect\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    every = {**files, **{f"{stem}.dist-info/{key}": text.encode() for key, text in about.items()}}
    record = f"{stem}.dist-info/RECORD"
    every[record] = "".join(f"{path},,\n" for path in sorted({*every, record})).encode()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path in sorted(every):
            archive.writestr(zipfile.ZipInfo(path), every[path], zipfile.ZIP_DEFLATED)
    return Wheel(f"{stem}-py3-none-any.whl", buffer.getvalue())


def _licences(name: str) -> dict[str, bytes]:
    files = (path for path in metadata.files(name) or () if path.parts[0].endswith(".dist-info"))
    return {path.as_posix(): path.read_binary() for path in files if "LICEN" in path.name.upper()}


def own_wheel() -> Wheel:
    paths = (path.relative_to(PACKAGE) for path in PACKAGE.rglob("*") if path.is_file())
    kept = (path for path in paths if not set(path.parts[:-1]) & set(_NOT_FOR_THE_BROWSER))
    files = {f"slopedeflect/{path.as_posix()}": (PACKAGE / path).read_bytes() for path in kept}
    in_clone = PACKAGE.parent / "LICENSE"
    is_clone = (PACKAGE.parent / "pyproject.toml").exists() and in_clone.exists()
    own = {f"slopedeflect-{__version__}.dist-info/licenses/LICENSE": in_clone.read_bytes()} if is_clone else {}
    return _packed("slopedeflect", __version__, files | (own or _licences("slopedeflect")))


def installed_wheel(name: str) -> Wheel:
    """Of a package whose module has its name."""
    paths = (path for path in metadata.files(name) or () if path.parts[0] == name and "__pycache__" not in path.parts)
    return _packed(name, metadata.version(name), {x.as_posix(): x.read_binary() for x in paths} | _licences(name))
