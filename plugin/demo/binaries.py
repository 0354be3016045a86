"""Finds a PostgreSQL installation that has PostGIS.

Set-up runs this file as a script, before the package can be imported, so it uses the standard library alone.
"""

from __future__ import annotations

import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

# Debian and PostgreSQL's own RPMs keep the server programs off PATH, one folder for each version.
_VERSIONED_FOLDERS = ("usr/lib/postgresql/*/bin", "usr/pgsql-*/bin")


def find_binaries() -> Path:
    """Return the folder that holds `initdb` and `pg_ctl` of the newest server with PostGIS."""
    for folder in _candidates():
        if all((folder / name).is_file() for name in ("initdb", "pg_ctl", "postgres")) and _has_postgis(folder):
            return folder
    raise FileNotFoundError(
        "No PostgreSQL server with PostGIS is installed. On Debian and Ubuntu, `make setup` installs one; "
        "elsewhere, install both and put the server's bin folder on PATH."
    )


def _candidates() -> Iterator[Path]:
    for pattern in _VERSIONED_FOLDERS:
        yield from sorted(Path("/").glob(pattern), key=_version, reverse=True)
    # PATH comes last: what it offers may be a wrapper, or belong to a server without PostGIS.
    server = shutil.which("postgres")
    if server:
        yield Path(server).resolve().parent


def _version(folder: Path) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", folder.parent.name)]


def _has_postgis(folder: Path) -> bool:
    prefix = folder.parent
    shares = [prefix / "share", prefix / "share/postgresql", prefix / "share/pgsql"]
    pg_config = folder / "pg_config"
    if pg_config.is_file():
        answer = subprocess.run([pg_config, "--sharedir"], capture_output=True, text=True, check=False)  # noqa: S603
        shares.append(Path(answer.stdout.strip()))
    return any((share / "extension/postgis.control").is_file() for share in shares)


if __name__ == "__main__":
    print(find_binaries())
