"""A dialog that begins with a connection and one of its schemas."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QComboBox, QFormLayout

from ...core.api import Repository
from ...core.model.errors import GeostrataError
from ...core.model.history import Schema
from ...core.model.text import tr
from ...project import connections
from ...project.compat import sure
from ...project.connections import Connection
from ...project.repositories.subject import Subject
from ..basics.widgets import Command, refill
from ..workbench.workbench import Workbench
from .base import Dialog


class SourceDialog(Dialog):
    """By itself it picks a repository. Subclasses add rows to `form`, then call `begin`."""

    def __init__(self, bench: Workbench, subject: Subject | None, title: str, verb: str) -> None:
        super().__init__(bench, None, title, verb)
        self._wanted = subject
        self._schemas: dict[str, Schema] = {}
        self._connections = connections.known()
        self._connection, self._schema = QComboBox(), QComboBox()
        if subject and all(subject.dsn != connection.dsn for connection in self._connections):
            self._connections.append(Connection(subject.database, subject.dsn))
        for connection in self._connections:
            self._connection.addItem(connection.name)
        if subject:
            self._connection.setCurrentIndex([known.dsn for known in self._connections].index(subject.dsn))
        self._connection.currentIndexChanged.connect(self.begin)
        self._schema.currentIndexChanged.connect(self._on_schema)
        self.form = QFormLayout()
        self.form.addRow(tr("Connection"), self._connection)
        self.form.addRow(tr("Schema"), self._schema)
        self.body.addLayout(self.form)

    def begin(self) -> None:
        self._offer([])
        if not self._connections:
            self.notice.say(
                tr("QGIS has no PostgreSQL connection yet. Add one, then open this dialog again."),
                Command(tr("Add a connection…"), self._add_connection),
            )
            return
        dsn = self._connections[self._connection.currentIndex()].dsn
        self.notice.say(tr("Connecting…"))
        self.load(tr("Listing schemas"), lambda _: Repository.schemas(dsn, login=connections.login), self._on_schemas)

    def retry(self) -> None:
        if not self._schemas:
            self.begin()

    def fail(self, error: GeostrataError) -> None:
        # A refused login can be mended before any schema is known.
        if self.subject is None and self._connections:
            server = Subject(self._connections[self._connection.currentIndex()].dsn, "")
            self.notice.say(str(error), self.bench.remedy(server, error), urgent=True)
        else:
            super().fail(error)

    def suits(self, schema: Schema) -> bool:
        return bool(schema.versioned)

    def nothing_suits(self) -> str:
        return tr("This database has no repository yet. Historize one of its schemas first.")

    def schema_chosen(self, schema: Schema | None) -> None:
        self.set_ready(schema is not None)

    def _on_schemas(self, schemas: list[Schema]) -> None:
        suitable = [schema for schema in schemas if self.suits(schema)]
        self.notice.say("" if suitable else self.nothing_suits())
        self._offer(suitable)

    def _offer(self, schemas: list[Schema]) -> None:
        self._schemas = {schema.name: schema for schema in schemas}
        refill(self._schema, self._schemas, self._wanted.schema if self._wanted else None)
        self._on_schema()

    def _on_schema(self) -> None:
        schema = self._schemas.get(self._schema.currentText())
        dsn = self._connections[self._connection.currentIndex()].dsn if schema else ""
        self.subject = Subject(dsn, schema.name) if schema else None
        self.schema_chosen(schema)

    def _add_connection(self) -> None:
        self.reject()
        sure(self.bench.iface.actionAddPgLayer()).trigger()
