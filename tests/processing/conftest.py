import pytest
from qgis.core import QgsApplication, QgsProcessingFeedback, QgsProject, QgsSettings
from qgis.PyQt.QtGui import QIcon

from geostrata.plugin.processing.provider import Provider
from support.logins import guarded

__all__ = ["guarded"]


@pytest.fixture
def log():
    return QgsProcessingFeedback()


@pytest.fixture
def run(qgis_app, qgis_processing, log, monkeypatch):
    """Runs one of the algorithms, as the Python console does."""
    import processing

    # The stand-in for the window gives a mock as its layer tree, which QGIS 3.44 refuses.
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None, raising=False)
    provider = Provider(QIcon())
    QgsApplication.processingRegistry().addProvider(provider)
    yield lambda name, **inputs: processing.run(f"geostrata:{name}", inputs, feedback=log)
    QgsApplication.processingRegistry().removeProvider(provider)
    QgsProject.instance().clear()
    QgsSettings().remove("PostgreSQL/connections")


@pytest.fixture
def source(db, water):
    return {"DATABASE": db.dsn, "SCHEMA": "water"}
