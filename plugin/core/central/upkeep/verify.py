"""Looking for damage in a repository. Nothing here writes."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.history import Branch
from ...model.layout import Table
from ...model.text import listing, tr
from ..capture import catching_up
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership
from ..catalog.versions import all_versions
from ..server.sql import sql
from ..survey.survey import surveyed
from ..writing import rule_checks
from ..writing.staging import Head
from . import upgrade

_UNLISTED = """
    versioning_id IN (SELECT versioning_id FROM {versions} v, unnest(ARRAY[{begin}, {end} + 1]) step (rev)
                      JOIN {revisions} r ON r.rev = step.rev AND r.kind NOT IN ('historize', 'branch', 'structure')
                      WHERE NOT EXISTS (SELECT FROM {touched} t, unnest(features) feature WHERE t.table_id = {table}
                                        AND t.rev = step.rev AND feature = v.versioning_feature))"""


def problems(catalog: Catalog) -> list[str]:
    """A sentence for each thing that is wrong."""
    survey = surveyed(catalog, catalog.layout)
    found = [*survey.unfit, *(tr("Altered outside Geostrata: {what}.", what=d) for d in survey.differences())]
    if found:
        only_guards = not (survey.unfit or survey.with_guards_restored().differences())
        # Live tables may have been edited meanwhile, which an upgrade would not record.
        recording = tr('The owner mends that with "Record table changes" in QGIS, or "geostrata refresh".')
        return [*found, recording if catalog.live else upgrade.remedy()] if only_guards else found
    found += upgrade.problems(catalog, survey)
    found += _chain_problems(catalog)
    found += [catching_up.lacking(table.name) for table in (catching_up.behind(catalog) if catalog.live else ())]
    tables = catalog.layout.versioned
    for done, table in enumerate(tables):
        catalog.session.progress.report(tr("Verifying {table}", table=table.name), done / len(tables))
        twins = sql(
            "SELECT versioning_id FROM {v} v GROUP BY 1 HAVING count(*) > 1",
            v=all_versions(catalog, table),
        )
        if ids := catalog.session.values(twins):
            found.append(tr("{table}: versions {ids} exist twice.", table=table.name, ids=listing(ids)))
        for branch in (branch for branch in catalog.all_branches.values() if branch.prefix):
            found += interval_problems(catalog, table, branch)
            if not branch.deleted:
                found += [
                    f"{branch.name}: {breach.message}" for breach in rule_checks.breaches(Head(catalog, branch), table)
                ]
    return found + list(_outside_problems(catalog))


def _outside_problems(catalog: Catalog) -> Iterator[str]:
    for link in catalog.layout.links:
        table, target = catalog.layout.ends(link)
        if not table.versioned and link.validated:
            keys = rule_checks.dangling_from_outside(Head(catalog, catalog.trunk), link)
            words = {"table": f"{table.schema}.{table.name}", "target": target.name, "keys": listing(keys)}
            yield from [tr("{table} links to {target} {keys}, which trunk lacks.", **words)] if keys else []


def interval_problems(catalog: Catalog, table: Table, branch: Branch) -> Iterator[str]:
    own = "(SELECT rev FROM {revisions} WHERE branch_id = {branch})"
    other = "EXISTS (SELECT FROM {versions} o WHERE o.versioning_feature = v.versioning_feature AND "
    faults = {
        tr(
            "end before they begin"
        ): "{end} < {begin} OR {begin} IS NULL AND num_nonnulls({end}, {parent}, {child}) > 0",
        tr("begin or end at no revision of the branch"): f"{{begin}} NOT IN {own} OR {{end}} + 1 NOT IN {own}",
        tr("are missing from the list of what their revision touched"): _UNLISTED,
        tr("have a parent that does not lead to them"): "{parent} IS NOT NULL AND NOT "
        + other
        + "o.versioning_id = {parent} AND {o_child} = v.versioning_id AND {o_end} = {begin} - 1)",
        tr("have a child that does not follow them"): "{child} IS NOT NULL AND NOT "
        + other
        + "o.versioning_id = {child} AND {o_parent} = v.versioning_id AND {o_begin} = {end} + 1)",
        tr("exist at the same time as another version of their feature"): other
        + "o.versioning_id <> v.versioning_id AND {o_begin} <= {begin} AND coalesce({o_end} >= {begin}, true))",
    }
    mine, theirs = Membership(branch, "v"), Membership(branch, "o")
    parts = {
        "versions": all_versions(catalog, table),
        "revisions": catalog.own("revisions"),
        "branch": branch.id,
        "table": table.id,
        "touched": catalog.own("versioning_touched"),
        **{role: getattr(mine, role) for role in ("begin", "end", "parent", "child")},
        **{f"o_{role}": getattr(theirs, role) for role in ("begin", "end", "parent", "child")},
    }
    for fault, condition in faults.items():
        query = sql("SELECT versioning_id FROM {versions} v WHERE {c} ORDER BY 1", c=sql(condition, **parts), **parts)
        if ids := catalog.session.values(query):
            yield tr(
                "{branch}: {table}: versions {ids} {fault}.",
                branch=branch.name,
                table=table.name,
                ids=listing(ids),
                fault=fault,
            )


def _chain_problems(catalog: Catalog) -> list[str]:
    query = sql(
        """SELECT rev FROM (SELECT rev, parent, coalesce(lag(rev) OVER (PARTITION BY branch_id ORDER BY rev), origin)
           AS due
                            FROM {revisions} JOIN {branches} b ON b.id = branch_id) r
           WHERE parent IS DISTINCT FROM due""",
        revisions=catalog.own("revisions"),
        branches=catalog.own("versioning_branches"),
    )
    revs = catalog.session.values(query)
    return [tr("The revisions before {revs} are missing or misplaced.", revs=listing(revs))] if revs else []
