"""The rows that seem new to a partial working copy, and may be features that it does not hold."""

from __future__ import annotations

from collections.abc import Sequence

from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.sql import sql
from ...model import subtypes
from ...model.deliveries import UnseenRowsError
from ...model.layout import Column
from .. import areas


def require_none(copy: LocalCopy, local: LocalTable, key: Sequence[Column]) -> None:
    """Call this once the rows are saved. Under a unique key there is no doubt: the server refuses a second feature."""
    scope, chain = copy.scope, subtypes.chain(copy.layout, local.table)
    unique = any(set(rule.columns) == {column.id for column in key} for rule in local.shown.plain_rules)
    if unique or not any(map(scope.filters, chain)):
        return
    filtered = any(table.id in given for table in chain for given in (scope.where, scope.features, scope.related))
    query = sql(
        "SELECT count(*) FROM sheet.versioning_new CROSS JOIN {view} ON versioning_fid = fid WHERE ({held}) IS NOT 1",
        view=local.view,
        held=areas.touches(copy, local, local.shown, scope.area) if scope.area and not filtered else 0,
    )
    if count := copy.db.value(query):
        raise UnseenRowsError(local.table.name, count)
