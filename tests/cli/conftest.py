import json

import pytest
from click.testing import CliRunner

from geostrata.plugin.cli.main import main


@pytest.fixture
def run(db, tmp_path, monkeypatch):
    """Run a command as typed, with DB standing for the test's database. Returns its output, parsed if JSON."""
    monkeypatch.chdir(tmp_path)

    def run_command(line, *more, status=0, typed=None):
        arguments = [db.dsn if word == "DB" else word for word in [*line.split(), *more]]
        result = CliRunner().invoke(main, arguments, input=typed, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return json.loads(result.stdout) if "--json" in arguments else result.output

    return run_command
