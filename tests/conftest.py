"""What every test can rely on: a private PostGIS server and repeatable Hypothesis runs."""

import itertools

import pytest
from hypothesis import HealthCheck, settings

from geostrata.plugin.demo.cluster import Cluster

pytest.register_assert_rewrite("support")
pytest_plugins = ["support.root_folder", "support.fixtures", "support.released", "support.roles", "support.live_twins"]

settings.register_profile(
    "geostrata", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("geostrata")

_database_numbers = itertools.count(1)


@pytest.fixture(scope="session")
def cluster():
    """One server for each pytest process. Roles outlive the test that made them."""
    hasty = {"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off"}
    # Otherwise each of the tests' many connections loads PostGIS again.
    with Cluster({**hasty, "shared_preload_libraries": "postgis-3"}) as running:
        yield running


@pytest.fixture
def dsn(cluster):
    """The connection string of a fresh database with PostGIS."""
    name = f"test_{next(_database_numbers)}"
    yield cluster.create_database(name)
    cluster.drop_database(name)


def pytest_addoption(parser):
    parser.addoption("--soak", action="store_true", help="Run the random, fault and crowd tests at full length.")
    parser.addoption("--strikes", type=int, help="How often each fault strikes each operation. With --soak: always.")
