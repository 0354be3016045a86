"""Layer filters, which are PostgreSQL's SQL online and SQLite's offline."""

from __future__ import annotations

import re

from qgis.core import QgsVectorLayer

from ...core.model.text import tr

_TOKEN = re.compile(r"""'(?:[^']|'')*'|"(?:[^"]|"")*"|\w+""")
_TRUTHS = ("'t'", "'f'", "'true'", "'false'")


def take_offline(layer: QgsVectorLayer, subset: str, lost_fields: set[str], time_fields: set[str]) -> list[str]:
    """Give a layer on a working copy the filter that it had on the server. Returns what the user must know."""
    tokens = _TOKEN.findall(subset)
    # SQLite would read the quoted name of a missing field as a text.
    if subset and (any(token.strip('"') in lost_fields for token in tokens) or not layer.setSubsetString(subset)):
        return [tr("The filter of {layer} does not work offline, so it shows all features.", layer=layer.name())]
    if any(token.strip('"') in time_fields for token in tokens):
        text = tr("The filter of {layer} may match other features offline, where times are text.", layer=layer.name())
        return [text]
    if any(token.lower() in ("like", *_TRUTHS) for token in tokens):
        text = tr(
            "The filter of {layer} may match other features offline, where LIKE ignores case and true is 1.",
            layer=layer.name(),
        )
        return [text]
    return []


def take_online(layer: QgsVectorLayer, subset: str) -> list[str]:
    """Give a layer on the server the filter that the user set offline. Returns what the user must know."""
    if layer.setSubsetString(subset):
        return []
    text = tr(
        "The server refuses the filter {filter}, so {layer} has its earlier one.", filter=subset, layer=layer.name()
    )
    return [text]
