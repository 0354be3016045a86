"""The ways of Windows and macOS, simulated."""

import os
import subprocess
import sys
from datetime import datetime, timezone
from pathlib import Path

import pytest

from geostrata.plugin.core.local.file import database
from geostrata.plugin.core.model import dates

# click asks `os.name` before it expands arguments.
AS_ON_WINDOWS = """
import os, sys, types, click.core
from geostrata.plugin.cli.main import main
click.core.os = types.SimpleNamespace(**{**vars(os), "name": "nt"})
sys.platform = "win32"
main()
"""


def on_windows(folder, *arguments):
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252", "HOME": str(folder), "PRICE": "expanded"}
    command = [sys.executable, "-c", AS_ON_WINDOWS, *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
    return done.returncode, (done.stdout + done.stderr).decode("utf-8")


def test_redirected_output_holds_any_letter(db, office):
    office.push("UPDATE nodes_view SET depth = 1", message="Survey of Łódź")

    status, said = on_windows(db.folder, "log", db.dsn, "water")
    assert (status, "Survey of Łódź" in said) == (0, True)
    status, said = on_windows(db.folder, "log", db.dsn, "water", "--branch", "Łódź")
    assert (status, '"Łódź"' in said) == (1, True)


@pytest.mark.parametrize("message", ["$PRICE or %PRICE%", "~", "*.sqlite"])
def test_a_message_is_taken_as_typed_and_a_file_may_be_in_the_home_folder(db, water, office, message):
    office.edit("UPDATE nodes_view SET depth = 1")

    assert on_windows(db.folder, "commit", "~\\office.sqlite", "-m", message)[0] == 0

    assert water.log()[0].message == message


class WindowsDatetime(datetime):
    """Its time zone is known from the second day of 1970 to the year 3000."""

    def astimezone(self, tz=None):
        if (tz is None or self.tzinfo is None) and not (1970, 1, 2) <= (self.year, self.month, self.day) < (3001, 1, 1):
            raise OSError(22, "Invalid argument")
        return super().astimezone(tz)


@pytest.mark.parametrize("day", ["1970-01-01", "1969-12-31", "1904-02-29", "1066-01-15", "9999-12-30"])
def test_dates_that_windows_has_no_time_zone_for_are_read_and_shown(in_paris, monkeypatch, day):
    monkeypatch.setattr(dates, "datetime", WindowsDatetime)
    noon = WindowsDatetime.fromisoformat(f"{day} 11:00+00:00")

    assert dates.as_local(f"{day} 11:00:00+00") == f"{day} 12:00:00"
    assert dates.as_utc(f"{day} 12:00") == f"{day} 11:00:00+00"
    assert dates.period(f"{day} 12:00")[0] == dates.period(f"{day} 11:00Z")[0] == noon
    assert dates.period(day)[0].isoformat() == f"{day}T00:00:00+01:00"
    assert dates.to_the_minute(noon) == f"{day} 12:00"


def test_the_last_instant_of_the_calendar_can_be_shown(in_paris):
    assert dates.to_the_minute(datetime.max.replace(tzinfo=timezone.utc)) == "9999-12-31 23:59"


@pytest.mark.parametrize("place", ["MacOS/lib/mod_spatialite.7.so", "Frameworks/mod_spatialite.8.so"])
def test_spatialite_is_found_in_qgiss_bundle(office, tmp_path, monkeypatch, place):
    bundled = tmp_path / "QGIS LTR.app" / "Contents" / place
    bundled.parent.mkdir(parents=True)
    bundled.symlink_to(next(Path("/usr/lib").glob("*/mod_spatialite.so")))
    monkeypatch.delenv("SPATIALITE_LIBRARY_PATH", raising=False)
    monkeypatch.setattr(database, "_EXTENSION_NAMES", ())
    monkeypatch.setattr(sys, "executable", str(tmp_path / "QGIS LTR.app/Contents/MacOS/QGIS"))

    with database.opened(office.path) as copy:
        assert copy.value("SELECT AsText(geom) FROM nodes_view WHERE id = 2") == "POINT(100 0)"
