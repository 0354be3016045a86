import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def script(pytestconfig):
    """Runs one of scripts/."""

    def run(name, *arguments):
        command = [sys.executable, "-X", "utf8", pytestconfig.rootpath / "scripts" / f"{name}.py", *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)

    return run


@pytest.fixture(scope="session")
def plugin_zip(script, tmp_path_factory):
    target = tmp_path_factory.mktemp("zip") / "geostrata.zip"
    built = script("build_zip", target)
    assert built.returncode == 0, built.stderr
    return target
