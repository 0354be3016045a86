"""The two public classes.

Each leads to the other, so those two methods are here. All the rest is in `repository.py` and `working_copy.py`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from .central.catalog import timeline
from .central.reading import lookup
from .model import address
from .model.names import file_path
from .model.progress import Progress
from .model.scope import Area, Relation, Scope
from .repository import File, Key, Related, RepositoryBase, Rev
from .sync import checkout
from .working_copy import WorkingCopyBase


class Repository(RepositoryBase):
    """The schema `schema` of the database that `dsn`, a libpq connection string or URI, names.

    It holds no connection: each method opens its own, so one instance can serve several threads.
    """

    def checkout(
        self,
        path: File,
        *,
        branch: str | None = None,
        rev: Rev | None = None,
        tables: Iterable[str] = (),
        area: Area | None = None,
        where: Mapping[str, str] | None = None,
        features: Mapping[str, Iterable[Key]] | None = None,
        related: Related | None = None,
        relations: Iterable[Relation] = (),
        extras: Iterable[tuple[str, str]] = (),
        primary: str | None = None,
        progress: Progress | None = None,
    ) -> WorkingCopy:
        """Copy a branch's head, or its revision `rev`, to a new file.

        `tables`, `area`, `where` (SQL conditions by table), `features` and `related` narrow the copy. Whatever it
        links to comes along. If this repository is on a standby server, commits go to `primary`.
        For `relations`, see `WorkingCopy.add_relations`. `extras` are views or plain tables, by schema and name, that
        come along read-only.
        """
        file = file_path(path)
        with self._central.reading(progress) as catalog:
            revision = timeline.chosen(catalog, rev, branch)
            scope = Scope(
                tuple(lookup.table(catalog, table).id for table in tables),
                area,
                {lookup.table(catalog, table).id: condition for table, condition in (where or {}).items()},
                lookup.features(catalog, features or {}, revision),
                {lookup.table(catalog, table).id: list(conditions) for table, conditions in (related or {}).items()},
            ).with_extras(extras)
            with checkout.checking_out(catalog, self.dsn, file, revision, scope, relations) as copy:
                if primary:
                    copy.amend(dsn=address.storable(primary), replica=self.dsn)
        return WorkingCopy(file, dsn=primary or self._central.server.dsn, login=self._central.server.login)


class WorkingCopy(WorkingCopyBase):
    """The working copy at `path`. It finds its own server; `dsn` overrides that, to give a password for one.

    Each method opens the file and closes it again, unless it is `kept_open`. One instance can serve several threads.
    """

    def repository(self) -> Repository:
        """The repository that this copy came from."""
        with self._opened() as copy:
            return Repository(self._dsn or copy.origin.dsn, copy.origin.schema, login=self._login)
