"""Python for the browser: Pyodide and its packages, from their official address or from a folder."""

import gzip
import hashlib
import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..errors import ModelError, listed
from .bytecode import compiled_ahead
from .wheels import Wheel

VERSION = "314.0.3"
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
TYPST = "typst==0.15.2"  # Pyodide's distribution does not have it
CORE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
FOR_SOLVING = ("sympy", "python-flint", "tomli-w")
ON_DEMAND = ("numpy", "scipy", "matplotlib", "typst")

_PINNED = Path(__file__).with_name("pyodide-packages.json")  # the entries that we use of that version's lock file
_LOCK = "pyodide-lock.json"
_NOTICE = """\
Pyodide is under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/
Its source is at https://github.com/pyodide/pyodide
It holds CPython, under the Python Software Foundation License: https://docs.python.org/3/license.html
and Emscripten's runtime, under the MIT licence: https://github.com/emscripten-core/emscripten/blob/main/LICENSE
python-flint holds FLINT, GMP and MPFR, under the GNU LGPL 3: https://www.gnu.org/licenses/lgpl-3.0.html
Their source is at https://flintlib.org, https://gmplib.org and https://www.mpfr.org"""


def _canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


class Runtime:
    """The `packages` of a lock file of our own, and the `wheels` among them that the site itself holds."""

    def __init__(self, folder: Path | None) -> None:
        pinned = json.loads(_PINNED.read_text(encoding="utf-8"))
        self.folder, self.info, self.known = folder, pinned["info"], pinned["packages"]
        self.packages: dict[str, dict[str, Any]] = {}
        self.wheels: list[Wheel] = []
        self.bytecode: bytes | None = None
        self._found = {path.name: path for path in sorted(folder.rglob("*"), reverse=True)} if folder else {}
        if folder and (missing := [name for name in (*CORE, _LOCK) if name not in self._found]):
            raise ModelError(f"{folder} has no {listed(missing, 'or')}. Unpack the release of Pyodide {VERSION} there.")
        self.core = {name: self._found[name].read_bytes() for name in CORE if folder}
        self.packed = [name for name in self.core if ".asm." in name]  # as not every host would compress them
        if folder:
            self._read_lock(self._found[_LOCK])

    def _read_lock(self, path: Path) -> None:
        try:
            lock = json.loads(path.read_bytes())
            info, self.known = lock["info"], self.known | {_canonical(k): x for k, x in lock["packages"].items()}
            is_fit = info["abi_version"] == self.info["abi_version"]
        except (ValueError, LookupError, TypeError, AttributeError):
            is_fit = False
        if not is_fit:
            raise ModelError(f"{path} is not that of Pyodide {VERSION}. Unpack that release in {self.folder}.")
        self.info = info

    def take(self, names: Iterable[str]) -> None:
        """These packages, and all that they depend on."""
        waiting, missing = list(names), list[str]()
        for name in map(_canonical, waiting):
            if name in self.packages or name in missing:
                continue
            entry = self.known.get(name, {"imports": [name], "depends": []})
            waiting += entry["depends"]
            if self.folder and (wheel := self._wheel_of(name, entry)):
                self.add(wheel, entry["imports"], entry["depends"])
            elif self.folder:
                missing.append(name)
            elif name in self.known:
                self._enter(name, entry | {"file_name": OFFICIAL + entry["file_name"]})
        if missing:
            raise ModelError(
                f"{self.folder} has no wheel of {listed(missing, 'or', 40)}. Unpack the full release of Pyodide "
                f"{VERSION} there, and add typst with: pip download --no-deps --only-binary :all: --python-version "
                f'3.14 --platform pyemscripten_{self.info["abi_version"]}_wasm32 -d "{self.folder}" {TYPST}'
            )

    def _wheel_of(self, name: str, entry: dict[str, Any]) -> Wheel | None:
        """The file that the lock file names, or else any wheel of that package that runs in this Pyodide."""
        endings = ("-none-any.whl", f"_{self.info['abi_version']}_wasm32.whl")
        fit = [x for x in self._found if x.endswith(endings) and _canonical(x.partition("-")[0]) == name]
        if not fit:
            return None
        path = self._found[max(fit, key=lambda x: (x == entry.get("file_name"), x))]
        wheel = Wheel(path.name, path.read_bytes())
        if not wheel.is_whole():
            raise ModelError(f"{path} is damaged. Download it again.")
        return wheel

    def add(self, wheel: Wheel, imports: Iterable[str], depends: Iterable[str]) -> None:
        name, version, *_ = wheel.file_name.split("-")
        about = {"version": version, "file_name": wheel.file_name, "sha256": hashlib.sha256(wheel.data).hexdigest()}
        self._enter(_canonical(name), about | {"imports": list(imports), "depends": list(depends)})
        self.wheels.append(wheel)

    def _enter(self, name: str, entry: dict[str, Any]) -> None:
        usual = {"name": name, "install_dir": "site", "package_type": "package", "unvendored_tests": False}
        self.packages[name] = entry | usual | {"depends": list(map(_canonical, entry["depends"]))}

    def compile_ahead(self, name: str) -> None:
        """That package and all that it depends on, if the site holds them."""
        if not self.folder:
            return
        names = [name]
        for each in names:
            names += self.packages[each]["depends"]
        wanted = {self.packages[each]["file_name"] for each in names}
        wheels = {x: data for x, data in self.wheels if x in wanted}
        self.bytecode = compiled_ahead(self.core | wheels | {_LOCK: self._found[_LOCK].read_bytes()})

    def lock(self) -> dict[str, Any]:
        return {"info": self.info, "packages": self.packages}

    def files(self) -> dict[str, bytes]:
        packed = {f"{name}.gz": gzip.compress(self.core[name], 6, mtime=0) for name in self.packed}
        return self.core | packed | dict(self.wheels) | ({"bytecode.zip.gz": self.bytecode} if self.bytecode else {})

    def notices(self) -> dict[str, str]:
        own = {wheel.file_name: wheel.notices() for wheel in reversed(self.wheels)}
        return own | ({"Pyodide": _NOTICE} if self.folder else {})
