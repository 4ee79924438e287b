"""`slopedeflect site`"""

import argparse
from pathlib import Path

from .lessons import lesson_files
from .terminal import show


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, type=Path, metavar="DIR", help="the folder to write it to")
    parser.add_argument(
        "--runtime",
        type=Path,
        metavar="FOLDER",
        help="copy Pyodide and its packages from this folder, so that the site asks no other host for anything",
    )
    parser.add_argument("--lessons", action="store_true", help="add the lessons, in JupyterLite")


def run(options: argparse.Namespace) -> None:
    from ..web.building import build_site

    size = build_site(options.out, options.runtime, lesson_files() if options.lessons else None)
    show(
        f"Wrote the site to {options.out} ({size / 1e6:.0f} MB). Copy it to any web space.\n"
        f'To try it, run this and open http://localhost:8000\n  python -m http.server --directory "{options.out}"'
    )
