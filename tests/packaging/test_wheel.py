import os
import subprocess
import sys
from configparser import ConfigParser
from importlib.metadata import Distribution
from zipfile import ZipFile

import pytest
from hatchling.builders.wheel import WheelBuilder


@pytest.fixture(scope="module")
def wheel(pytestconfig, tmp_path_factory):
    builder = WheelBuilder(str(pytestconfig.rootpath))
    [path] = builder.build(directory=str(tmp_path_factory.mktemp("wheel")), versions=["standard"])
    return path


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps"]
    subprocess.run([*pip, "--target", folder, wheel], check=True)
    return folder


@pytest.fixture
def run_without_qgis(installed, tmp_path):
    for name in ("qgis", "PyQt5", "osgeo"):
        (tmp_path / f"{name}.py").write_text(f"raise ModuleNotFoundError('No module named {name}')")
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(tmp_path), str(installed)])}

    def run(*arguments):
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment, text=True)

    return run


def test_the_wheel_holds_the_package_and_nothing_else(wheel):
    with ZipFile(wheel) as archive:
        tops = {"/".join(name.split("/")[:2]) for name in archive.namelist() if ".dist-info/" not in name}

    assert tops == {f"geostrata/{part}" for part in ("__init__.py", "metadata.txt", "plugin", "resources", "i18n")}


def test_every_source_file_is_installed(installed, pytestconfig):
    root = pytestconfig.rootpath
    sources = [file for file in root.glob("plugin/**/*") if file.suffix in {".py", ".sh", ".sql", ".ui"}]

    assert sources
    assert [file for file in sources if not (installed / "geostrata" / file.relative_to(root)).is_file()] == []


def test_pip_and_qgis_see_the_same_version(installed):
    metadata = ConfigParser()
    metadata.read(installed / "geostrata/metadata.txt", encoding="utf-8")
    [record] = installed.glob("*.dist-info")

    assert Distribution.at(record).version == metadata["general"]["version"]


def test_the_installed_api_needs_no_qgis(installed, run_without_qgis):
    code = "import geostrata; from geostrata import Repository, WorkingCopy; print(geostrata.__file__)"

    assert run_without_qgis("-c", code).strip() == str(installed / "geostrata/__init__.py")


def test_the_installed_command_needs_no_qgis(installed, run_without_qgis):
    assert "historize" in run_without_qgis(installed / "bin/geostrata", "--help")
