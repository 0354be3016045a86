"""What QGIS knows of a connection: its certificate and its session role."""

from contextlib import contextmanager
from pathlib import Path

import pytest
from psycopg2.extensions import make_dsn, parse_dsn
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsAuthCertUtils,
    QgsAuthMethodConfig,
    QgsDataSourceUri,
    QgsSettings,
    QgsVectorLayer,
)

from geostrata import OfflineError, Repository
from geostrata.plugin.core.model import address
from geostrata.plugin.project import connections
from geostrata.plugin.project.repositories import history_layers
from geostrata.plugin.project.repositories.subject import Subject
from support.gateways import certified
from support.logins import SECRET, guarded, save_guarded_connection
from support.qgis_window import save_connection

__all__ = ["guarded"]

with_session_roles = pytest.mark.skipif(Qgis.QGIS_VERSION_INT < 34400, reason="This QGIS has no session role.")


@pytest.fixture
def saving(qgis_app):
    """Saves a connection in QGIS, and returns it as Geostrata finds it."""

    def save(dsn):
        save_connection("Survey", dsn)
        return next(connection for connection in connections.saved() if connection.name == "Survey")

    yield save
    QgsSettings().remove("PostgreSQL/connections/Survey")


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """Lists the files in the folder where QGIS writes keys."""
    (tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    return lambda: list((tmp_path / "temporary").glob("*.*"))


@contextmanager
def certificate_login(folder):
    manager, config = QgsApplication.authManager(), QgsAuthMethodConfig("PKI-Paths")
    assert manager.setMasterPassword("test", True)
    config.setName("Certificate")
    config.setConfigMap({"certpath": str(folder / "postgres.crt"), "keypath": str(folder / "postgres.key")})
    assert manager.storeAuthenticationConfig(config)[0]
    server = QgsAuthCertUtils.certFromFile(str(folder / "localhost.crt"))
    assert manager.storeCertAuthority(server)
    manager.rebuildCaCertsCache()
    manager.rebuildTrustedCaCertsCache()
    try:
        yield f"authcfg={config.id()}"
    finally:
        manager.removeCertAuthority(server)
        manager.removeAuthenticationConfig(config.id())


def test_a_certificate_login_leaves_no_key_behind_and_spares_the_users_own(cluster, db, water, saving, temporary):
    with certified(cluster, db.dsn) as (dsn, folder), certificate_login(folder) as authcfg:
        with pytest.raises(OfflineError, match="certificate"):
            connections.repository(dsn, "water").log()

        saved = saving(f"{dsn} {authcfg}")
        assert temporary() == []
        assert [revision.rev for revision in connections.repository(saved.dsn, "water").log()] == [1]
        assert temporary() == []

        with pytest.raises(OfflineError, match="absent"):
            connections.repository(f"{make_dsn(dsn, dbname='absent')} {authcfg}", "water").log()
        assert temporary() == []

        own = {"sslcert": db.folder / "own.crt", "sslkey": db.folder / "tmppki_0.pem"}
        for file, original in zip(own.values(), ("postgres.crt", "postgres.key")):
            file.touch(0o600)
            file.write_bytes((folder / original).read_bytes())
        for more in ("", authcfg):
            assert len(connections.repository(f"{make_dsn(dsn, **own)} {more}", "water").log()) == 1
        assert all(file.exists() for file in (*own.values(), folder / "postgres.key", folder / "postgres.crt"))

        # A script may log in once and keep the string.
        kept = str(connections.login(f"{dsn} {authcfg}"))
        assert [len(Repository(dsn, "water", login=lambda _: kept).log()) for _ in range(2)] == [1, 1]
        assert Path(parse_dsn(kept)["sslkey"]) in temporary()


@pytest.fixture
def role(db, water):
    name = f"Relevé_d'eau_{db.value('SELECT current_database()')}"
    db.run(f'CREATE ROLE "{name}" SUPERUSER')
    return name


def test_a_layers_role_reaches_the_working_copy_and_the_history_layers(qgis_app, db, role):
    uri = QgsDataSourceUri(db.dsn)
    uri.setDataSource("water", "nodes", "geom")
    uri.setParam("session_role", role)
    subject = Subject(connections.dsn_of(QgsVectorLayer(uri.uri(False), "nodes", "postgres")), "water")

    copy = db.editor(subject.repository).edit("UPDATE nodes_view SET depth = 4")
    layer = next(history_layers.parts(subject, subject.repository.revision_layers(1))).open()

    assert copy.commit("Deepen").revision.author == role
    assert (layer.featureCount(), QgsDataSourceUri(layer.source()).param("session_role")) == (3, role)


def history_layer(dsn):
    subject = Subject(dsn, "water")
    return next(history_layers.parts(subject, subject.repository.revision_layers(1))).open()


@with_session_roles
@pytest.mark.parametrize("authcfg", [False, True])
def test_qgis_reads_history_in_a_saved_connections_role(db, guarded, role, authcfg):
    if authcfg:
        save_guarded_connection("Survey", guarded, "an authentication configuration")
    else:
        save_connection("Survey", db.dsn)
    QgsSettings().setValue("PostgreSQL/connections/Survey/session_role", role)
    dsn = next(connection.dsn for connection in connections.saved() if connection.name == "Survey")
    QgsSettings().remove("PostgreSQL/connections/Survey")

    layer = history_layer(dsn)

    assert address.role(dsn) == role
    assert layer.setSubsetString("current_user <> session_user")
    assert len(list(layer.getFeatures())) == 3


@pytest.mark.parametrize("obstacle", ["a password in memory", "a space"])
def test_history_opens_where_qgis_cannot_take_the_role_and_still_leads_back_to_it(
    qgis_app, db, guarded, role, obstacle
):
    if obstacle == "a space":
        db.run(f'CREATE ROLE "{role} 2" SUPERUSER')
        dsn = address.storable(address.with_role(db.dsn, f"{role} 2"))
    else:
        dsn = connections.noted(address.with_role(make_dsn(guarded, password=SECRET), role))

    layer = history_layer(dsn)

    assert (len(list(layer.getFeatures())), connections.dsn_of(layer)) == (3, dsn)
    assert "s3cret" not in layer.source()
