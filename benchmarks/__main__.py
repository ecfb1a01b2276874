"""Print the docs' tables: ``python -m benchmarks CORPUS [TABLE ...]``."""

import argparse
from importlib import import_module
from pathlib import Path

TABLES = ("paper", "records", "unseen", "peers", "speed", "scaling", "ibm")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that holds the paper's circuits")
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(TABLES)} (default: all)")
    arguments = parser.parse_args()
    if not arguments.corpus.is_dir():
        parser.error(f"{arguments.corpus} is not a folder")
    for name in arguments.tables:
        if name not in TABLES:
            parser.error(f"no table is called {name!r}: use {', '.join(TABLES)}")
    for name in arguments.tables or TABLES:
        print(f"## {name}\n\n{import_module(f'benchmarks.{name}').run(arguments.corpus)}\n")


main()
