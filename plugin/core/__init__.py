"""Version control without QGIS: nothing below this package imports qgis or Qt.

Each public method opens what it needs and leaves no lock behind. Start at `repository.py` or `working_copy.py`, whose
methods lead to everything else.
"""
