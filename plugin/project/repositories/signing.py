"""Crediting direct edits of live tables to the user's name rather than to their database role."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

# QGIS takes no parameters here, and as hexadecimal digits the name needs no quoting. A name that the database's
# encoding cannot hold must not spoil the user's transaction.
_SIGN = """DO $$ BEGIN
    PERFORM set_config('geostrata.author', convert_from(decode('{digits}', 'hex'), 'UTF8'), true);
EXCEPTION WHEN data_exception THEN NULL;
END $$"""


def sign(layer: QgsVectorLayer, author: str | None) -> None:
    """Only in a transaction group does QGIS let a plugin speak on the connection that saves."""
    provider = layer.dataProvider()
    if author and provider is not None and (transaction := provider.transaction()) is not None:
        transaction.executeSql(_SIGN.format(digits=author.encode(errors="replace").hex()))
