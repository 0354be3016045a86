"""Version control without QGIS: nothing below this package imports qgis or Qt."""
