"""Keeping QGIS's SpatiaLite provider from harming a working copy.

When a write fails for any reason but a trigger's ROLLBACK, the provider undoes that write and leaves its transaction
open. The file stays locked, and later writes go into a transaction that nobody commits.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from qgis.core import QgsDataProvider, QgsDataSourceUri, QgsProviderRegistry, QgsVectorLayer

from ...core.local.file.database import BUSY_WAIT_SECONDS
from ..compat import sure
from ..layers import tree


def end_transaction(layer: QgsVectorLayer) -> bool:
    """Returns whether the file is at rest.

    It must be COMMIT: a failed write is undone already, and whatever else is there was reported as saved.
    """
    _run(layer, f"query_only = OFF; PRAGMA busy_timeout = {1000 * BUSY_WAIT_SECONDS}; COMMIT")
    return not Path(f"{Path(QgsDataSourceUri(layer.source()).database()).resolve()}-journal").exists()


@contextmanager
def failing(layer: QgsVectorLayer) -> Iterator[None]:
    """Have the provider's writes fail, without its SQL reaching the user. Python has no other way to veto a save."""
    provider = sure(layer.dataProvider())
    with suppress(TypeError):
        provider.raiseError.disconnect()
    provider.raiseError.connect(provider.clearErrors)
    _run(layer, "query_only = ON; PRAGMA busy_timeout = 0")
    try:
        yield
    finally:
        # The layer may have been given another provider, or have lost its own.
        with suppress(RuntimeError):
            provider.raiseError.disconnect()
            provider.raiseError.connect(layer.raiseError)


def in_transaction_group(layer: QgsVectorLayer) -> bool:
    connection = QgsDataSourceUri(layer.source()).connectionInfo(False)
    return tree.project().transactionGroup("spatialite", connection) is not None


def _run(layer: QgsVectorLayer, pragma: str) -> None:
    """All providers of a file share one connection, and each runs its source's pragmas on it as plain SQL.

    This one shows no table, or each of its many questions about that would wait for a locked file.
    """
    uri = QgsDataSourceUri(layer.source())
    uri.setDataSource("", "(SELECT 1 AS id)", "", "", "id")
    uri.setParam("pragma", pragma)
    sure(QgsProviderRegistry.instance()).createProvider("spatialite", uri.uri(False), QgsDataProvider.ProviderOptions())
