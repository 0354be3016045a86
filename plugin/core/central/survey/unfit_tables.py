"""What makes a table unfit to hold a history, whether it came before historizing or after."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...model.layout import Table
from ...model.text import listing, tr
from ..server.session import Session


def reasons(session: Session, table: Table, relation: Any, partitions: Sequence[Any], *, live: bool) -> list[str]:
    problems = {
        tr("it has row-level security, which its history and head views would bypass"): relation.row_security,
        tr(
            "it has rewrite rules ({rules}), which would redirect the writing of versions",
            rules=listing(relation.rules),
        ): relation.rules and not live,
        tr("it is unlogged, so a crash of the server would empty it"): not live
        and any(r.unlogged for r in (relation, *partitions)),
        tr("it has a foreign table as a partition, whose edits no trigger can list"): live
        and any(part.kind == "f" for part in partitions),
        tr(
            "its constraint {name} is NOT ENFORCED, links by PERIOD, or is an unvalidated NOT NULL",
            name=relation.unknown_rule,
        ): relation.unknown_rule,
        tr("it has a money column, and the currency in lc_monetary does not have two decimals; use numeric"): (
            not session.has_cents and any(column.base_type in ("money", "money[]") for column in table.columns)
        ),
    }
    return [f"{table.name}: {problem}." for problem, applies in problems.items() if applies]
