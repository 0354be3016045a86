"""The zip, in the programs of QGIS."""

import json
import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path
from zipfile import ZipFile

import pytest

from geostrata.plugin.demo import sample
from support.editors import Editor
from support.qgis_application import run_story

PLUGINS = "profiles/default/python/plugins"


def test_a_new_user_installs_uses_unloads_and_reloads_the_plugin(db, water, plugin_zip, tmp_path):
    story = Path(__file__).with_name("new_user.py")

    failure = run_story(tmp_path, db.dsn, story, str(plugin_zip), str(tmp_path), with_plugin=False)

    assert failure is None, failure
    assert [revision.message for revision in water.log(limit=2)] == ["Élargir", "Widen"]


def test_the_tutorial_can_be_followed(db, plugin_zip, tmp_path):
    world, story = sample.make_repository(db.dsn), Path(__file__).with_name("tutorial.py")

    failure = run_story(tmp_path, db.dsn, story, str(plugin_zip), str(tmp_path), with_plugin=False)

    assert failure is None, failure
    assert world.verify() == []


@pytest.fixture
def windowless(plugin_zip, tmp_path):
    """Runs a program without a display, in a profile that has the plugin."""
    with ZipFile(plugin_zip) as archive:
        archive.extractall(tmp_path / PLUGINS)
    environment = {**os.environ, "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path), "QT_QPA_PLATFORM": "offscreen"}

    def run(*command):
        return subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


@pytest.fixture
def qgis_process(windowless):
    # Debian 12 wraps the program in a script that passes it an option which only the desktop has.
    program = shutil.which("qgis_process.bin") or "qgis_process"
    enabled = windowless(program, "plugins", "enable", "geostrata")
    assert enabled.returncode == 0, enabled.stdout + enabled.stderr
    return partial(windowless, program)


def test_the_algorithms_work_without_a_window(db, water, windowless, tmp_path):
    ran = windowless(sys.executable, Path(__file__).with_name("no_window.py"), tmp_path / PLUGINS, db.dsn)

    assert ran.returncode == 0, ran.stderr
    assert ran.stdout == "breaches checkout commit diff export import pack unpack update"
    assert Editor(tmp_path / "mine.sqlite").value("SELECT count(*) FROM pipes_view") == 2


def test_qgis_process_checks_out_and_commits(db, water, qgis_process, tmp_path):
    checkout = ["run", "geostrata:checkout", "--", f"DATABASE={db.dsn}", "SCHEMA=water", "OUTPUT=mine.sqlite"]
    made = qgis_process(*checkout)
    assert made.returncode == 0, made.stderr
    Editor(tmp_path / "mine.sqlite").edit("UPDATE pipes_view SET diameter = 160")

    committed = qgis_process("--json", "run", "geostrata:commit", "--", "INPUT=mine.sqlite", "MESSAGE=Widen")
    refused = qgis_process(*checkout)

    assert json.loads(committed.stdout)["results"]["MODIFIED"] == 2
    assert water.log()[0].message == "Widen"
    assert refused.returncode == 1
    assert "mine.sqlite exists, and Geostrata never overwrites a file" in refused.stderr
    assert "Traceback" not in refused.stderr
