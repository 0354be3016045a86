"""Our settings for a connection, which give way to the user's.

libpq ranks whatever it is passed above the service file and the environment, so ours are passed only where those
are silent.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Mapping
from itertools import takewhile
from pathlib import Path

_PATIENCE = {"connect_timeout": "10", "keepalives_idle": "30", "keepalives_interval": "10", "keepalives_count": "6"}


def completed(given: Mapping[str, str]) -> dict[str, str]:
    """The parameters of a connection string, with ours for whatever the user has set nowhere."""
    service = given.get("service") or os.environ.get("PGSERVICE")
    taken = _keys_of(service) if service else set()
    if os.environ.get("PGCONNECT_TIMEOUT"):
        taken.add("connect_timeout")
    ours = {key: value for key, value in _PATIENCE.items() if key not in taken}
    return {"fallback_application_name": "Geostrata", **ours, **given}


def _keys_of(service: str) -> set[str]:
    """What a service sets. One that only libpq can find, in LDAP or in its built-in folder, may set anything."""
    for file in _service_files():
        lines = _section(file, service)
        if lines is not None:
            in_ldap = any(line.startswith("ldap") for line in lines)
            return set(_PATIENCE) if in_ldap else {line.partition("=")[0] for line in lines}
    return set(_PATIENCE)


def _service_files() -> Iterator[Path]:
    if own := os.environ.get("PGSERVICEFILE"):
        yield Path(own)
    elif sys.platform == "win32":
        yield Path(os.environ.get("APPDATA", ""), "postgresql", ".pg_service.conf")
    elif home := os.environ.get("HOME"):
        yield Path(home, ".pg_service.conf")
    else:
        return
    if shared := os.environ.get("PGSYSCONFDIR"):
        yield Path(shared, "pg_service.conf")


def _section(file: Path, service: str) -> list[str] | None:
    try:
        lines = iter([line.strip() for line in file.read_text(encoding="utf-8", errors="replace").splitlines()])
    except OSError:
        return None
    if not any(line.startswith(f"[{service}]") for line in lines):
        return None
    return list(takewhile(lambda line: not line.startswith("["), lines))
