import os
import subprocess
import sys
import tempfile
from pathlib import Path

from geostrata import ConflictKind
from geostrata.plugin.demo import sample

PNG = b"\x89PNG"


def test_without_a_display_the_demo_tells_its_story_saves_a_screenshot_and_leaves_nothing(tmp_path):
    # A short path that the server's own account can write to.
    with tempfile.TemporaryDirectory(prefix="demo-") as scratch:
        Path(scratch).chmod(0o1777)
        environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        command = [sys.executable, "-m", "geostrata.plugin.demo", "--screenshot", tmp_path / "demo.png"]

        ran = subprocess.run(
            command, env={**environment, "TMPDIR": scratch}, cwd=tmp_path, capture_output=True, text=True, check=False
        )

        assert ran.returncode == 0, ran.stderr
        assert "$ geostrata resolve field.sqlite --take mine" in ran.stdout
        assert "Netherlands -> Nederland" in ran.stdout
        assert "It overlaps provinces" in ran.stdout
        assert "Denmark -> Danmark" in ran.stdout
        assert (tmp_path / "demo.png").read_bytes().startswith(PNG)
        assert [path for path in Path(scratch).glob("geostrata-*") if path.is_dir()] == []


def test_with_a_display_a_spatial_conflict_waits_in_a_copy_of_its_own(db):
    survey = sample.make_overlap(sample.make_repository(db.dsn), db.folder / "survey.sqlite")

    assert [conflict.kind for conflict in survey.conflicts()] == [ConflictKind.OVERLAP]
    assert survey.resolve(repair=True) == 1
    assert survey.commit("Add Jutland Bank").revision.counts.inserted == 1
