"""Files for and from other programs. None is a working copy.

Geostrata never overwrites or changes one. Whatever is read first becomes a `Sheet` in a temporary file.
Start at `geopackage.py` for writing, and at `sources.py` for reading.
"""
