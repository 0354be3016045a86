from configparser import ConfigParser
from pathlib import PurePosixPath
from zipfile import ZipFile

import pytest
from qgis import utils
from qgis.PyQt.QtSvg import QSvgRenderer


@pytest.fixture(scope="module")
def archive(plugin_zip):
    with ZipFile(plugin_zip) as opened:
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


def test_the_zip_holds_every_module_but_the_demo(archive, pytestconfig):
    root = pytestconfig.rootpath
    modules = {*root.glob("plugin/**/*.py")} - {*root.glob("plugin/demo/*.py")}

    shipped = {name for name in archive.namelist() if name.startswith("geostrata/plugin/")}
    assert shipped == {f"geostrata/{file.relative_to(root).as_posix()}" for file in modules}


def test_the_zip_holds_the_built_manual_and_translations(archive, pytestconfig):
    root = pytestconfig.rootpath
    pages = {f"geostrata/help/{page.stem}.html" for page in root.glob("help/*.md")}
    catalogs = {f"geostrata/i18n/{catalog.stem}.qm" for catalog in root.glob("i18n/*.ts")}

    assert {"geostrata/help/index.html", "geostrata/i18n/geostrata_fr.qm", *pages, *catalogs} <= {*archive.namelist()}


def test_the_zip_is_smaller_than_the_plugin_repository_allows(plugin_zip):
    assert plugin_zip.stat().st_size < 20_000_000


def test_the_zip_holds_no_binaries_or_caches(archive):
    suffixes = {PurePosixPath(name).suffix for name in archive.namelist()}

    assert suffixes.isdisjoint({".pyc", ".so", ".dll", ".dylib", ".exe", ".sh", ".sqlite", ".zip"})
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
