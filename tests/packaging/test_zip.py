import subprocess
import sys
from configparser import ConfigParser
from pathlib import PurePosixPath
from zipfile import ZipFile

import pytest
from qgis import utils
from qgis.PyQt.QtSvg import QSvgRenderer


@pytest.fixture(scope="module")
def archive(pytestconfig, tmp_path_factory):
    target = tmp_path_factory.mktemp("zip") / "geostrata.zip"
    subprocess.run([sys.executable, pytestconfig.rootpath / "scripts/build_zip.py", target], check=True)
    with ZipFile(target) as opened:
        yield opened


@pytest.fixture(scope="module")
def metadata(archive):
    parser = ConfigParser()
    parser.read_string(archive.read("geostrata/metadata.txt").decode())
    return parser["general"]


def test_the_zip_holds_the_plugin_folder_and_nothing_else(archive):
    tops = {"/".join(name.split("/")[:2]) for name in archive.namelist()}

    parts = ["__init__.py", "metadata.txt", "LICENSE", "README.md", "plugin", "resources", "i18n", "help"]
    assert tops == {f"geostrata/{part}" for part in parts}


def test_the_zip_holds_every_module_and_help_page(archive, pytestconfig):
    root = pytestconfig.rootpath
    files = [*root.glob("plugin/**/*.py"), *root.glob("help/**/*.md")]

    assert {f"geostrata/{file.relative_to(root).as_posix()}" for file in files} <= set(archive.namelist())


def test_the_zip_holds_no_binaries_or_caches(archive):
    suffixes = {PurePosixPath(name).suffix for name in archive.namelist()}

    assert suffixes.isdisjoint({".pyc", ".so", ".dll", ".dylib", ".exe", ".sqlite", ".zip"})
    assert [name for name in archive.namelist() if "/." in name or "__pycache__" in name] == []


def test_qgis_finds_the_unpacked_plugin(archive, tmp_path):
    archive.extractall(tmp_path)

    [(folder, parser)] = utils.findPlugins(str(tmp_path))

    assert (folder, parser.get("general", "name")) == ("geostrata", "Geostrata")


@pytest.mark.parametrize(
    "field", ["description", "about", "version", "author", "email", "repository", "qgisMinimumVersion"]
)
def test_the_metadata_has_what_the_plugin_repository_requires(metadata, field):
    assert metadata.get(field)


def test_qt_can_draw_the_icon(archive, metadata):
    assert QSvgRenderer(archive.read(f"geostrata/{metadata['icon']}")).isValid()
