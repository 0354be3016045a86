"""Everything behind the public API: the core, the QGIS side, the command line and the demo."""
