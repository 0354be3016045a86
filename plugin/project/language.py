"""Speaking the language that QGIS speaks."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..core.model.text import use_translator

_CATALOGS = Path(__file__).resolve().parents[2] / "i18n"


@contextmanager
def translated() -> Iterator[None]:
    """Without a catalog for that language, all stays in English."""
    translator = QTranslator()
    # QGIS notes its language here at each start. Qt falls back from de_CH to de.
    locale = str(QgsSettings().value("locale/userLocale", "en"))
    if translator.load(f"geostrata_{locale}", str(_CATALOGS)):
        QCoreApplication.installTranslator(translator)
        use_translator(partial(QCoreApplication.translate, "Geostrata"), locale)
    try:
        yield
    finally:
        use_translator(None)
        QCoreApplication.removeTranslator(translator)
