"""A role that needs a password, and the places where QGIS can keep that."""

import pytest
from qgis.core import QgsApplication, QgsAuthMethodConfig

from support.qgis_window import save_connection

SECRET = "s3cret'pass"


@pytest.fixture
def guarded(db, cluster, water):
    """The connection string of a role that must give its password."""
    role = f"keeper_{db.value('SELECT current_database()')}"
    db.run(f"CREATE ROLE {role} LOGIN SUPERUSER PASSWORD %s", [SECRET])
    rules = cluster.folder / "data" / "pg_hba.conf"
    rules.write_text(f"local all {role} scram-sha-256\n{rules.read_text()}")
    db.run("SELECT pg_reload_conf()")
    return db.dsn.replace("user=postgres", f"user={role}")


def save_guarded_connection(name, dsn, kept_in):
    if kept_in == "the connection":
        dsn += " password='" + SECRET.replace("'", "\\'") + "'"
    elif kept_in == "an authentication configuration":
        manager, config = QgsApplication.authManager(), QgsAuthMethodConfig("Basic")
        assert manager.setMasterPassword("test", True)
        config.setName("Water")
        config.setConfigMap({"username": dsn.split("user=")[1].split()[0], "password": SECRET})
        assert manager.storeAuthenticationConfig(config)[0]
        dsn += f" authcfg={config.id()}"
    save_connection(name, dsn)
