"""The QGIS project: connections, layers, styles, relations and tasks. No widgets."""
