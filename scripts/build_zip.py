"""Builds the zip that QGIS's plugin manager installs, from the files that pb_tool.cfg lists."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from configparser import ConfigParser
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

ROOT = Path(__file__).resolve().parent.parent


def build_zip(target: Path) -> None:
    config = ConfigParser()
    config.read(ROOT / "pb_tool.cfg", encoding="utf-8")
    files = sorted(_plugin_files(config))
    target.parent.mkdir(parents=True, exist_ok=True)
    with ZipFile(target, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in files:
            archive.write(ROOT / file, Path(config["plugin"]["name"], file))


def _plugin_files(config: ConfigParser) -> Iterator[Path]:
    listed = config["files"]
    names = [*listed["python_files"].split(), *listed["extras"].split(), *listed["extra_dirs"].split()]
    for name in (*names, config["help"]["dir"]):
        path = ROOT / name
        if not path.exists():
            raise SystemExit(f"pb_tool.cfg lists {name}, which does not exist.")
        found = path.rglob("*") if path.is_dir() else [path]
        yield from filter(_is_shipped, (file.relative_to(ROOT) for file in found if file.is_file()))


def _is_shipped(file: Path) -> bool:
    hidden = any(part.startswith(".") or part == "__pycache__" for part in file.parts)
    return not hidden and file.name != "Makefile" and not file.name.endswith((".pyc", ".orig", "~"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", type=Path, help="the zip file to write")
    arguments = parser.parse_args()
    build_zip(arguments.target)
    print(f"Wrote {arguments.target}")
