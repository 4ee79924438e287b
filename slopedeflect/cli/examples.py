"""`slopedeflect examples`"""

import argparse
import sys

from ..examples import example_file, example_files
from ..frame import load, model_of
from .terminal import show


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the model to print; redirect it to a file to edit it")


def run(options: argparse.Namespace) -> None:
    if options.name:
        sys.stdout.buffer.write(example_file(options.name).read_bytes())  # UTF-8 whatever the terminal, as TOML must be
        return
    files = example_files()
    width = max(map(len, files))
    show("\n".join(f"{name:{width}}  {model_of(load(path)).title}" for name, path in files.items()))
