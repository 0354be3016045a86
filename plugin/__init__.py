"""Everything behind the public API: the core, the QGIS side, the command line and the demo.

Imports run one way, towards `core`. Start with `help/architecture.md`; QGIS itself starts at `main.py`.
"""
