"""From what users type to the tables, features and revisions that they mean."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ...model import names, subtypes
from ...model.history import LayerQuery, Revision
from ...model.layout import Table
from ...model.text import tr
from ..catalog import timeline
from ..catalog.catalog import Catalog
from . import layer_queries, log
from .comparisons import Comparison


def table(catalog: Catalog, typed: str) -> Table:
    return names.pick(typed, {found.name: found for found in catalog.layout.versioned}, tr("versioned table"))


def features(catalog: Catalog, chosen: Mapping[str, Iterable[str | int]], *at: Revision) -> dict[int, list[int]]:
    """The features with these keys or numbers, and all their parts, by table id. Keys are read `at` these."""
    found: dict[int, set[int]] = {}
    for typed, keys in chosen.items():
        named = table(catalog, typed)
        found.setdefault(named.id, set())
        for key in keys:
            if isinstance(key, str):
                found[named.id].add(log.feature_with_key(catalog, named, key, at))
                continue
            # No two tables share a number, so it may be that of the feature's row at any level.
            for level in subtypes.chain(catalog.layout, named):
                found.setdefault(level.id, set()).add(key)
    return {table_id: sorted(numbers) for table_id, numbers in log.with_other_parts(catalog, found).items()}


def comparison(catalog: Catalog, old: int | str, new: int | str) -> Comparison:
    return Comparison(catalog, timeline.resolve(catalog, old), timeline.resolve(catalog, new))


def make_lasting(catalog: Catalog, *revs: int | str, blame: bool = False) -> None:
    """Have the queries on these revisions, which a project may save, outlast any later archive."""
    revisions = [timeline.resolve(catalog, rev) for rev in revs]
    lines = [timeline.line(catalog, catalog.all_branches[one.branch_id], one.rev) for one in revisions]
    # Naming no other branch's columns lets a query outlast its renaming too.
    used = {stretch.branch.id for line in lines for stretch in line}
    catalog.lasting_on = [branch for branch in catalog.all_branches.values() if blame or branch.id in used]


def revision_layers(
    catalog: Catalog, rev: int | str, related: Mapping[str, Sequence[str]] | None, *, blame: bool = False
) -> list[LayerQuery]:
    shown = layer_queries.rows_at(catalog, timeline.resolve(catalog, rev))
    tables = {found.name: found for found in shown.layout.versioned}
    layer = layer_queries.blame_layer if blame else layer_queries.revision_layer
    chosen = related or dict.fromkeys(tables, ())
    return [layer(shown, names.pick(typed, tables, tr("table")), conditions) for typed, conditions in chosen.items()]
