"""Starting the real QGIS in a throwaway profile that has this plugin and one saved connection."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
from configparser import ConfigParser
from pathlib import Path

from ..core.model import address

CONNECTION = "Demo"

# Nobody can close a window that nobody sees.
_UNSEEN_SECONDS = 300

# Not resolved: in a development set-up, only the link has the package's name.
_PACKAGE = Path(__file__).absolute().parents[2]


def has_display() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def run_qgis(
    folder: Path, dsn: str, code: str, *, unseen: bool, with_plugin: bool = True, seconds: int = _UNSEEN_SECONDS
) -> int:
    """Run QGIS until it quits, with its profile in `folder`. It runs `code` once it has started."""
    program = _find("qgis")
    _make_profile(folder, dsn, with_plugin=with_plugin)
    script = folder / "startup.py"
    script.write_text(code, encoding="utf-8")
    # With a temporary folder of its own, QGIS leaves no litter and does not mark the working copies as temporary.
    scratch = folder / "scratch"
    scratch.mkdir(mode=0o700)
    environment = {"XDG_RUNTIME_DIR": str(scratch), **os.environ, "TMPDIR": str(scratch)}
    command = [program, "--nologo", "--noversioncheck", "--profiles-path", str(folder), "--code", str(script)]
    if unseen:
        # The application crashes on Qt's offscreen platform, so it gets an X server of its own.
        command = [_find("xvfb-run"), "--auto-servernum", "--server-args=-screen 0 1440x900x24 -nolisten tcp", *command]
        environment["QT_QPA_PLATFORM"] = "xcb"
        # Scripts find buttons by their English labels.
        command += ["--lang", "en_US"]
    with (folder / "qgis.log").open("w", encoding="utf-8") as log:
        qgis = subprocess.Popen(  # noqa: S603
            command, env=environment, cwd=folder, stdout=log, stderr=log, start_new_session=True
        )
    try:
        return qgis.wait(seconds if unseen else None)
    finally:
        if qgis.poll() is None:
            os.killpg(qgis.pid, signal.SIGTERM)
            qgis.wait()


def _find(program: str) -> str:
    found = shutil.which(program)
    if found is None:
        raise FileNotFoundError(f"{program} was not found. Install it, and put it on PATH.")
    return found


def _make_profile(folder: Path, dsn: str, *, with_plugin: bool) -> None:
    profile = folder / "profiles" / "default"
    (profile / "python" / "plugins").mkdir(parents=True)
    given = address.parameters(dsn)
    connection = {"host": given["host"], "port": given["port"], "database": given["dbname"], "username": given["user"]}
    settings = ConfigParser(interpolation=None)
    settings.optionxform = str  # type: ignore[assignment, method-assign]
    if with_plugin:
        (profile / "python" / "plugins" / "geostrata").symlink_to(_PACKAGE)
        settings["PythonPlugins"] = {"geostrata": "true"}
    settings["PostgreSQL"] = {
        f"connections\\{CONNECTION}\\{key}": value for key, value in {**connection, "saveUsername": "true"}.items()
    }
    settings["geostrata"] = {"folder": str(folder), "author": "Office"}
    # The demo needs nothing from the internet.
    settings["core"] = {"NewsFeed\\httpsfeedqgisorg\\disabled": "true"}
    settings["fonts"] = {"downloadMissingFonts": "false"}
    settings["app"] = {"plugin_installer\\checkOnStart": "false"}
    (profile / "QGIS").mkdir()
    with (profile / "QGIS" / "QGIS3.ini").open("w", encoding="utf-8") as file:
        settings.write(file, space_around_delimiters=False)
    shutil.copy(profile / "QGIS" / "QGIS3.ini", profile / "QGIS" / "QGIS4.ini")
