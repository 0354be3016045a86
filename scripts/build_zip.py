"""Builds the zip that QGIS's plugin manager installs: what pb_tool.cfg lists, with the translations and the manual."""

from __future__ import annotations

import argparse
import subprocess
import tempfile
from collections.abc import Iterator
from configparser import ConfigParser, SectionProxy
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

ROOT = Path(__file__).resolve().parent.parent
# The demo starts servers through a shell script, which has no place in a user's QGIS.
DEMO = ROOT / "plugin" / "demo"

# A file, and its place in the plugin's folder.
Entries = Iterator[tuple[Path, Path]]


def build_zip(target: Path) -> None:
    config = ConfigParser()
    config.read(ROOT / "pb_tool.cfg", encoding="utf-8")
    target.parent.mkdir(parents=True, exist_ok=True)
    # Building in a fresh folder keeps the leftovers of earlier builds out.
    with tempfile.TemporaryDirectory() as scratch:
        entries = [
            *_sources(config["files"]),
            *_translations(config["files"]["locales"].split(), Path(scratch)),
            *_manual(config["help"]["target"], Path(scratch)),
        ]
        with ZipFile(target, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
            for file, place in sorted(entries, key=lambda entry: entry[1]):
                archive.write(file, config["plugin"]["name"] / place)


def _sources(listed: SectionProxy) -> Entries:
    for name in (*listed["python_files"].split(), *listed["extras"].split(), *listed["extra_dirs"].split()):
        path = ROOT / name
        if not path.exists():
            raise SystemExit(f"pb_tool.cfg lists {name}, which does not exist.")
        for file in _files_in(path) if path.is_dir() else [path]:
            if DEMO not in file.parents and not file.name.endswith((".pyc", ".orig", "~", ".ts", ".qm")):
                yield file, file.relative_to(ROOT)


def _translations(names: list[str], scratch: Path) -> Entries:
    for name in names:
        compiled = scratch / f"{name}.qm"
        subprocess.run(["lrelease", "-silent", ROOT / "i18n" / f"{name}.ts", "-qm", compiled], check=True)
        yield compiled, Path("i18n", compiled.name)


def _manual(folder: str, scratch: Path) -> Entries:
    subprocess.run(["make", "--silent", "-C", ROOT / "help", "html", f"BUILD={scratch}"], check=True)
    for file in _files_in(scratch / "html"):
        yield file, folder / file.relative_to(scratch / "html")


def _files_in(folder: Path) -> Iterator[Path]:
    for file in folder.rglob("*"):
        if file.is_file() and not any(part.startswith((".", "__pycache__")) for part in file.relative_to(folder).parts):
            yield file


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", type=Path, help="the zip file to write")
    arguments = parser.parse_args()
    build_zip(arguments.target)
    print(f"Wrote {arguments.target}")
