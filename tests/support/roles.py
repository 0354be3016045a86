"""People with database roles of their own."""

import pytest
from psycopg2.extensions import make_dsn

from support.editors import Database

ROLES = ("keeper", "planner", "reader", "stranger")


@pytest.fixture
def as_role(db):
    """The database as each role sees it. `keeper` owns the tables, and is no superuser."""
    for role in ROLES:
        db.run(f"DO $$ BEGIN CREATE ROLE {role} LOGIN; EXCEPTION WHEN duplicate_object THEN END $$")
    db.run(f"GRANT CREATE ON DATABASE {db.value('SELECT current_database()')} TO keeper")
    sites = {role: Database(make_dsn(db.dsn, user=role), db.folder) for role in ROLES}
    sites["keeper"].load("water")
    return sites
