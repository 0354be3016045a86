"""Sphinx settings. The manual ships in the plugin's zip, and must work without a network."""

from configparser import ConfigParser
from pathlib import Path

_metadata = ConfigParser(interpolation=None)
_metadata.read(Path(__file__).resolve().parent.parent / "metadata.txt", encoding="utf-8")

project = _metadata["general"]["name"]
author = _metadata["general"]["author"]
release = _metadata["general"]["version"]

extensions = ["myst_parser"]
myst_heading_anchors = 3
exclude_patterns = ["build"]
# Smart quotes would turn the two hyphens of an option into a dash.
smartquotes = False

html_title = f"{project} {release}"
html_theme_options = {
    "description": _metadata["general"]["description"],
    "font_family": "system-ui, sans-serif",
    "page_width": "1100px",
    "show_relbar_bottom": True,
}
html_sidebars = {"**": ["about.html", "searchfield.html", "navigation.html"]}
html_copy_source = False
html_show_copyright = False
html_use_index = False
