"""Help in a source folder. tests/packaging opens the manual of the zip."""

import pytest
from qgis.PyQt.QtGui import QDesktopServices

from geostrata.plugin.ui.commands import manual


@pytest.fixture
def opened(monkeypatch, tmp_path):
    """What the desktop was asked to open."""
    paths = []
    monkeypatch.setattr(manual, "_HELP", tmp_path)
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: paths.append(url.toLocalFile()) or True)
    return paths


def test_the_panel_opens_the_built_manual(analyst, opened, tmp_path):
    page = tmp_path / "build" / "html" / "index.html"
    page.parent.mkdir(parents=True)
    page.touch()

    analyst.more("Help")

    assert opened == [str(page)]


def test_a_manual_that_is_not_built_leads_to_its_sources(analyst, opened, tmp_path):
    analyst.more("Help")

    assert "make manual" in analyst.message
    analyst.bar.click("Open the folder")
    assert opened == [str(tmp_path)]
