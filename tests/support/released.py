"""Running the code of a release, to get data as that release stored it."""

import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

ROOT = Path(__file__).resolve().parents[2]
# Commits, oldest first. Each has its list in tests/promises/names.
RELEASES = ("8248575",)
FIRST_RELEASE = RELEASES[0]


def unpacked(commit, folder):
    """A function that runs Python code with this commit as `geostrata`, and returns what it printed."""
    files = ["__init__.py", "metadata.txt", "plugin"]
    git = ["git", "-c", "safe.directory=*", "archive", "--prefix=geostrata/", commit, *files]
    archive = subprocess.run(git, cwd=ROOT, capture_output=True, check=False)
    assert archive.returncode == 0, f"These tests need the project's whole git history: {archive.stderr.decode()}"
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)

    def run(code):
        start = f"import sys; sys.path[:0] = [{str(folder)!r}, {str(ROOT / 'tests')!r}]; import geostrata"
        check = f"assert geostrata.__file__.startswith({str(folder)!r})"
        script = "\n".join([start, check, "from geostrata import *", "from support.editors import *", dedent(code)])
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    """A function that runs Python code with the first release as `geostrata`."""
    return unpacked(FIRST_RELEASE, tmp_path_factory.mktemp("released"))
