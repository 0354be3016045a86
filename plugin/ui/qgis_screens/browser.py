"""Repositories, branches, releases and revisions in the Browser panel, to drag onto the map."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsDataItem,
    QgsDataItemProvider,
    QgsErrorItem,
    QgsMimeDataUtils,
)
from qgis.gui import QgsCustomDropHandler
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QMenu, QWidget

from ...core.api import Repository
from ...core.model.errors import GeostrataError
from ...core.model.history import TRUNK, LogFilter
from ...core.model.text import tr
from ...project import connections
from ...project.compat import DATABASE_ITEMS, sure
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.icons import icon, logo
from ..basics.widgets import Command, fill_menu
from ..commands import looking, starting
from ..workbench.workbench import Workbench

KEY = "geostrata"
_LISTED_REVISIONS = 50

Children = Callable[["Item"], Iterable["Item"]]


class Item(QgsDataItem):
    """QGIS calls `children` on another thread. With a `rev`, the item can be dragged onto the map."""

    def __init__(
        self,
        bench: Workbench,
        parent: Item | None,
        name: str,
        picture: QIcon,
        children: Children | None = None,
        subject: Subject | None = None,
        rev: int | str | None = None,
        branch: str = TRUNK,
    ) -> None:
        super().__init__(Qgis.BrowserItemType.Custom, parent, name, f"{parent.path() if parent else KEY}/{name}", KEY)
        self._bench, self._children, self._subject, self._rev, self._branch = bench, children, subject, rev, branch
        self.setIcon(picture)
        if children is None:
            self.setState(Qgis.BrowserItemState.Populated)

    def createChildren(self) -> list[QgsDataItem]:
        found: list[QgsDataItem]
        try:
            found = list(self._children(self)) if self._children else []
        except GeostrataError as error:
            found = [QgsErrorItem(self, str(error), f"{self.path()}/error")]
        for position, child in enumerate(found):
            child.setSortKey(position)
            # Python would otherwise collect the child, which the Browser now owns.
            sip.transferto(child, self)
        return found

    def hasDragEnabled(self) -> bool:
        return self._rev is not None

    def mimeUris(self) -> list[QgsMimeDataUtils.Uri]:
        if self._subject is None or self._rev is None:
            return []
        uri = QgsMimeDataUtils.Uri()
        uri.layerType, uri.providerKey, uri.name = "custom", KEY, self.name()
        uri.uri = json.dumps([self._subject.dsn, self._subject.schema, self._rev])
        return [uri]

    def handleDoubleClick(self) -> bool:
        if self._subject is None or self._rev is None or self._children:
            return False
        looking.view(self._bench, self._subject, self._rev)
        return True

    def actions(self, parent: QWidget | None) -> list[QAction]:
        bench, subject, commands = self._bench, self._subject, []
        if subject and self._rev is not None:
            commands.append(Command(tr("View on the map"), partial(looking.view, bench, subject, self._rev), "view"))
        if subject:
            rev = "" if self._rev in (None, self._branch) else str(self._rev)
            commands += [
                Command(tr("Check out…"), partial(starting.check_out, bench, subject, self._branch, rev), "checkout"),
                Command(tr("Show in the Geostrata panel"), partial(starting.show, bench, subject)),
            ]
        if self._children:
            commands.append(Command(tr("Refresh"), self.refresh))
        menu = QMenu(parent)
        fill_menu(menu, commands)
        return menu.actions()


class _Provider(QgsDataItemProvider):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench

    def name(self) -> str:
        return "Geostrata"

    def capabilities(self) -> Any:
        return DATABASE_ITEMS

    def createDataItem(self, path: str | None, parent: QgsDataItem | None) -> QgsDataItem | None:
        if path:
            return None
        root = Item(self._bench, None, "Geostrata", logo(), self._connections)
        sip.transferto(root, None)  # type: ignore[arg-type]
        return root

    def _connections(self, parent: Item) -> Iterable[Item]:
        picture = QgsApplication.getThemeIcon("mIconConnect.svg")
        for connection in connections.saved():
            yield Item(self._bench, parent, connection.name, picture, partial(self._repositories, connection.dsn))

    def _repositories(self, dsn: str, parent: Item) -> Iterable[Item]:
        for schema in Repository.schemas(dsn, login=connections.login):
            if schema.versioned:
                subject = Subject(dsn, schema.name)
                yield Item(self._bench, parent, schema.name, icon("repository"), partial(self._names, subject), subject)

    def _names(self, subject: Subject, parent: Item) -> Iterable[Item]:
        repository = subject.repository
        for name in (branch.name for branch in repository.branches()):
            yield Item(
                self._bench, parent, name, icon("branch"), partial(self._log, subject, name), subject, name, name
            )
        for release in repository.releases():
            yield Item(self._bench, parent, release.name, icon("release"), None, subject, release.name)

    def _log(self, subject: Subject, branch: str, parent: Item) -> Iterable[Item]:
        for revision in subject.repository.log(LogFilter(branch=branch), limit=_LISTED_REVISIONS):
            name = f"{revision.rev} · {words.first_line(revision.message)}"
            yield Item(self._bench, parent, name, icon("revision"), None, subject, revision.rev, branch)


class _DropHandler(QgsCustomDropHandler):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench

    def customUriProviderKey(self) -> str:
        return KEY

    def handleCustomUriDrop(self, uri: QgsMimeDataUtils.Uri) -> None:
        dsn, schema, rev = json.loads(sure(uri.uri))
        looking.view(self._bench, Subject(dsn, schema), rev)


class Browser:
    def __init__(self, bench: Workbench) -> None:
        self._iface = bench.iface
        self._provider, self._drops = _Provider(bench), _DropHandler(bench)
        sure(QgsApplication.dataItemProviderRegistry()).addProvider(self._provider)
        self._iface.registerCustomDropHandler(self._drops)

    def close(self) -> None:
        self._iface.unregisterCustomDropHandler(self._drops)
        sure(QgsApplication.dataItemProviderRegistry()).removeProvider(self._provider)
