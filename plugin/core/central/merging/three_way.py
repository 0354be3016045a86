"""Three-way merges between revisions, worked out on the server's exact values."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice

from ...model import stamps
from ...model.changes import Change, Changeset, Counts, Edit, differing
from ...model.feature_merge import Leeway, three_way
from ...model.history import Revision
from ...model.layout import Fill, Table
from ...model.text import tr
from ...model.values import key_of, named
from ..catalog import timeline
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership
from ..reading.snapshots import Snapshot
from ..server import column_types
from ..server.sql import bigints, joined, sql
from ..survey.survey import surveyed
from .lineage import Lineage
from .outcomes import Outcome, Outcomes, Spool, State, Texts

_BATCH = 5000


class ThreeWay:
    """Brings to `mine` what changed from `bases` to `theirs`; with `only`, for these features by table."""

    def __init__(
        self,
        catalog: Catalog,
        mine: Revision,
        theirs: Revision,
        bases: list[Revision],
        only: Mapping[int, Collection[int]] | None = None,
    ) -> None:
        self.catalog, self.mine, self.theirs, self.bases, self._only = catalog, mine, theirs, bases, only
        # By table id, as `outcomes` finds them: the features whose link both sides have changed to the same value.
        self.relinked_alike: dict[int, list[int]] = defaultdict(list)

    @cached_property
    def outcomes(self) -> dict[int, Outcomes]:
        """By table, the features that the merge changes or cannot decide."""
        stretches = [stretch for base in self.bases for stretch in timeline.between(self.catalog, base, self.theirs)]
        found, spool = {}, Spool()
        for table in timeline.tables_touched(self.catalog, stretches):
            outcomes, only = Outcomes(spool), None if self._only is None else set(self._only.get(table.id, ()))
            for batch in self.touched(table, stretches):
                if features := batch if only is None else [feature for feature in batch if feature in only]:
                    outcomes.add(list(self._outcomes(table, features)))
            if outcomes:
                found[table.id] = outcomes
        return found

    def touched(self, table: Table, stretches: list[timeline.Stretch]) -> Iterator[list[int]]:
        """The features that changed in these stretches, in order and in batches."""
        session, touched = self.catalog.session, timeline.features_touched(self.catalog, table, stretches)
        query = sql("SELECT * FROM ({touched}) t ORDER BY 1", touched=touched)
        features = array("q", (feature for (feature,) in session.stream(query)))
        return self.in_batches(features, tr("Comparing {table}", table=table.name))

    def in_batches(self, features: Sequence[int], step: str) -> Iterator[list[int]]:
        """As many at a time as have values that fit in memory. It reports the progress of `step`."""
        for start in range(0, len(features), _BATCH):
            self.catalog.session.progress.report(step, start / len(features))
            yield list(features[start : start + _BATCH])

    @property
    def conflicts(self) -> int:
        return Counts.of_all(self.counts(disputed=True)).total

    def counts(self, *, disputed: bool) -> dict[str, Counts]:
        """By table name, how many `changes` there are."""
        by_id = self.catalog.layout.by_id
        found = {by_id[table].name: outcomes.counts(disputed=disputed) for table, outcomes in self.outcomes.items()}
        return {table: counts for table, counts in found.items() if counts.total}

    def changes(self, limit: int | None, *, disputed: bool) -> Iterator[Change]:
        """The outcomes that need no decision, or those that do; at most `limit` of each table."""
        for table_id, outcomes in self.outcomes.items():
            table = self.catalog.layout.by_id[table_id]
            for outcome in islice((outcome for outcome in outcomes if bool(outcome.conflicts) == disputed), limit):
                old, new = (
                    named(table.columns, [texts.get(column.name) for column in table.columns]) if texts else None
                    for texts in (outcome.before, outcome.proposed)
                )
                key = key_of(table, new or old or {}, outcome.feature)
                yield Change(
                    table.name,
                    outcome.feature,
                    key,
                    old,
                    new,
                    outcome.conflicts or differing(old, new),
                )

    def changeset(self) -> Changeset:
        """The outcomes that need no decision."""
        return Changeset({table_id: partial(self._edits, table_id) for table_id in self.outcomes})

    def _edits(self, table_id: int) -> Iterator[Edit]:
        ids = {column.name: column.id for column in self.catalog.layout.by_id[table_id].columns}
        for outcome in self.outcomes[table_id]:
            if not outcome.conflicts:
                template, values = outcome.edit
                yield Edit(
                    outcome.feature,
                    template,
                    None if values is None else {ids[f]: v for f, v in values.items()},
                )

    @cached_property
    def stamped(self) -> dict[int, set[int]]:
        """By table id, the columns that triggers stamp."""
        return surveyed(self.catalog, self.catalog.layout).stamped()

    def _leeway(self, table: Table) -> Leeway:
        return Leeway(table, stamps.of(table, self.stamped.get(table.id, ())))

    def _outcomes(self, table: Table, features: list[int]) -> Iterator[Outcome]:
        base, leeway = self._base(table, features, self.bases), self._leeway(table)
        mine, theirs = (self.states(table, features, revision) for revision in (self.mine, self.theirs))
        leeways = {later: replace(leeway, mine_is_later=later) for later in (False, True)}
        links = [self.catalog.layout.paired_names(link)[0] for link in self.catalog.layout.links_from(table)]
        for feature in features:
            my_values, their_values = (side[feature].values if feature in side else None for side in (mine, theirs))
            later = feature not in theirs or (feature in mine and mine[feature].begin > theirs[feature].begin)
            merged = three_way(base.get(feature), my_values, their_values, leeways[later])
            if any(_changed_alike(base.get(feature), my_values, their_values, link) for link in links):
                self.relinked_alike[table.id].append(feature)
            if merged.conflicts or merged.values != my_values:
                yield Outcome(
                    feature, base.get(feature), mine.get(feature), theirs.get(feature), merged.values, merged.conflicts
                )

    def _base(self, table: Table, features: list[int], bases: list[Revision]) -> dict[int, Texts]:
        """The features at the common ancestor. Several are merged first, leaving open what they dispute."""
        (first, *others), leeway = bases, self._leeway(table)
        combined = {feature: state.values for feature, state in self.states(table, features, first).items()}
        for count, other in enumerate(others, 1):
            deeper = self._base(table, features, Lineage(self.catalog).common(bases[:count], [other]))
            states = self.states(table, features, other)
            for feature in features:
                ours, theirs = (
                    combined.pop(feature, None),
                    states[feature].values if feature in states else None,
                )
                merged = three_way(deeper.get(feature), ours, theirs, leeway)
                if merged.conflicts and not (ours and theirs):
                    combined[feature] = {}
                elif merged.values is not None:
                    combined[feature] = {f: v for f, v in merged.values.items() if f not in merged.conflicts}
        return combined

    def states(self, table: Table, features: list[int], revision: Revision) -> dict[int, State]:
        snapshot = Snapshot.of(self.catalog, timeline.starting_point(self.catalog, revision, table))
        columns = [column for column in table.columns if column.fill is not Fill.COMPUTED]
        query = sql(
            """SELECT versioning_feature, versioning_id, {begin}, {values} FROM {versions} v
               WHERE {holds} AND versioning_feature IN (SELECT unnest({features}))""",
            begin=Membership(snapshot.branch).begin,
            values=joined(column_types.exact(column, snapshot.value(table, column, "v")) for column in columns),
            versions=snapshot.versions(table),
            holds=snapshot.holds("v"),
            features=bigints(features),
        )
        names = [column.name for column in columns]
        rows = self.catalog.session.stream(query)
        return {feature: State(version, begin, dict(zip(names, values))) for feature, version, begin, *values in rows}


def _changed_alike(base: Texts | None, mine: Texts | None, theirs: Texts | None, fields: list[str]) -> bool:
    if not (base and mine and theirs):
        return False
    return any(base.get(f) != mine.get(f) for f in fields) and all(mine.get(f) == theirs.get(f) for f in fields)
