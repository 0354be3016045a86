"""Installing the zip, then using, unloading and reloading the plugin. This runs inside the real QGIS."""

import sys
from pathlib import Path

import pyplugin_installer
from qgis import processing, utils
from qgis.core import QgsApplication, QgsSettings
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar

from support.qgis_analyst import change, save


class WebBrowser(QObject):
    """Takes the place of the desktop's."""

    page = None

    @pyqtSlot(QUrl)
    def open(self, url):
        self.page = Path(url.toLocalFile())


def traces(iface):
    """What the plugin has put into QGIS."""
    found = {
        "panel": iface.mainWindow().findChild(QDockWidget, "GeostrataPanel"),
        "toolbar": iface.mainWindow().findChild(QToolBar, "GeostrataToolbar"),
        "menu": [action for action in iface.databaseMenu().actions() if "Geostrata" in action.text()],
        "algorithms": QgsApplication.processingRegistry().providerById("geostrata"),
        "modules": [name for name in sys.modules if name.partition(".")[0] == "geostrata"],
    }
    return [name for name, trace in found.items() if trace]


def install(analyst, archive):
    assert "geostrata" not in utils.available_plugins
    pyplugin_installer.instance().installFromZipFile(archive)
    analyst.plugin = utils.plugins["geostrata"]
    analyst.wait()
    assert Path(sys.modules["geostrata"].__file__).is_relative_to(QgsApplication.qgisSettingsDirPath())


def use(analyst, path):
    analyst.check_out(path)
    save(change(analyst.layer("mine", "pipes"), "id = 1", diameter=160))
    analyst.wait(lambda: analyst.panel.can("Commit…"))
    analyst.commit("Widen")
    assert processing.run("geostrata:update", {"INPUT": str(path)})["REVISION"] == 2


def read_the_manual(analyst):
    browser = WebBrowser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    (menu,) = [action.menu() for action in analyst.iface.databaseMenu().actions() if "Geostrata" in action.text()]
    analyst.choose(menu, "Help")
    QDesktopServices.unsetUrlHandler("file")
    assert browser.page.is_relative_to(QgsApplication.qgisSettingsDirPath())
    assert "tutorial.html" in browser.page.read_text(encoding="utf-8")


def unload(analyst):
    assert utils.unloadPlugin("geostrata")
    analyst.spin(lambda: True)


def load(analyst, locale):
    QgsSettings().setValue("locale/userLocale", locale)
    assert utils.loadPlugin("geostrata")
    assert utils.startPlugin("geostrata")
    analyst.plugin = utils.plugins["geostrata"]
    analyst.select("mine")


def commit_in_french(analyst):
    pipes = change(analyst.layer("mine", "pipes"), "id = 1", diameter=200)
    save(pipes)
    analyst.wait(lambda: analyst.panel.can("Valider…"))
    analyst.panel.click("Valider…")
    analyst.dialog("Valider sur trunk").fill("Message", "Élargir").click("Valider")
    assert "La révision 3 est validée sur trunk" in analyst.message
    assert "1 modifiée" in analyst.message


def story(analyst, archive, folder):
    everything = ["panel", "toolbar", "menu", "algorithms", "modules"]
    install(analyst, archive)
    assert traces(analyst.iface) == everything
    use(analyst, Path(folder, "mine.sqlite"))
    read_the_manual(analyst)

    unload(analyst)
    assert traces(analyst.iface) == [], traces(analyst.iface)
    load(analyst, "fr_CA")
    assert traces(analyst.iface) == everything
    commit_in_french(analyst)

    for locale, label in (("de", "Aktualisieren"), ("ja", "Update")):
        unload(analyst)
        load(analyst, locale)
        assert analyst.panel.can(label)
