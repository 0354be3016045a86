"""A program that was written against a release keeps working. `scripts/list_names.py` writes a release's list."""

import sys
from types import ModuleType

import click
import pytest

from support.promised_json import json_names
from support.promised_names import LISTS, algorithm_names, broken, command_names, python_names, read
from support.released import RELEASES


def broken_by_release(section, offered):
    return [f"{release}: {line}" for release in RELEASES for line in broken(read(release)[section], offered)]


def test_the_classes_and_their_arguments_are_kept():
    assert broken_by_release("Python", python_names()) == []


def test_the_commands_and_their_options_are_kept():
    assert broken_by_release("Commands", command_names()) == []


def test_the_json_fields_and_exit_statuses_are_kept(db):
    assert broken_by_release("JSON", json_names(db)) == []


def test_the_processing_algorithms_and_their_parameters_are_kept(qgis_app):
    assert broken_by_release("Processing", algorithm_names()) == []


def test_each_release_has_its_list():
    assert sorted(path.stem for path in LISTS.iterdir()) == sorted(RELEASES)


@pytest.mark.parametrize("release", RELEASES)
def test_a_list_has_the_fields_of_each_command_that_prints_json(release):
    sections = read(release)
    printing = {name.split()[1] for name in sections["Commands"] if name.endswith(" --json")}

    shown = {name.split()[0] for name, traits in sections["JSON"].items() if {"object", "list"} & set(traits)}

    assert shown == printing, "Give each such command a step in support/promised_json.py, and write the list again."


SAMPLE = """
from dataclasses import dataclass
from enum import Enum
import click

__all__ = ["Copy", "Counts", "Side", "Refused", "Behind"]

class Copy:
    def __init__(self, path): self.path = path
    def commit(self, message, author=None, *, only=()): ...
    @property
    def name(self): ...

@dataclass
class Counts:
    added: int = 0; deleted: int = 0

class Side(Enum):
    MINE = "mine"

class Refused(Exception): ...
class Behind(Refused): ...

@click.command()
@click.argument("old")
@click.argument("new")
@click.option("-t", "--take", type=click.Choice(["mine", "theirs"]))
def diff(): ...
"""


@pytest.fixture
def broken_by(monkeypatch):
    """What it breaks to replace a piece of the sample."""

    def names(source):
        module = ModuleType("sample")
        monkeypatch.setitem(sys.modules, "sample", module)
        exec(source, vars(module))
        return {**python_names(module), **command_names(click.Group(commands=[module.diff]))}

    def compare(old, new):
        assert SAMPLE.count(old) == 1
        return broken(names(SAMPLE), names(SAMPLE.replace(old, new)))

    return compare


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('"Side", ', "", "Side is gone"),
        ("def commit", "def send", "Copy.commit is gone"),
        ("self.path =", "self.file =", "Copy.path is gone"),
        ("    @property\n", "", "Copy.name had [attribute]"),
        ("message, author=None", "author=None, message=''", "Copy.commit message had [position 1]"),
        ("author=None, *", "*, author=None", "Copy.commit author had [position 2]"),
        ("only=()", "only=None", "Copy.commit only had [default ()]"),
        ("only=()", "only=(), branch", "Copy.commit branch has become required"),
        ("added: int = 0; deleted", "deleted: int = 0; added", "Counts added had [position 1]"),
        ('MINE = "mine"', 'MINE = "ours"', "Side.MINE had [value 'mine']"),
        ("Behind(Refused)", "Behind(Exception)", "Behind had [inherits Refused]"),
        ('"old")\n@click.argument("new"', '"new")\n@click.argument("old"', "geostrata diff OLD had [position 1]"),
        ('"new")', '"new")\n@click.argument("file")', "geostrata diff FILE has become required"),
        ('"-t", ', "", "geostrata diff -t is gone"),
        (', "theirs"', "", "geostrata diff -t had [accepts theirs]"),
        ('"--take",', '"--take", nargs=2,', "geostrata diff -t had [1 value(s)]"),
    ],
)
def test_a_change_that_would_stop_a_program_is_named(broken_by, old, new, complaint):
    assert broken_by(old, new)[0].startswith(complaint)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("    @property", "    def update(self, branch): ...\n    @property"),
        ("message, author=None", "message='', author=None, branch=None"),
        ("*, only=()", "only=(), *, update=False"),
        ("deleted: int = 0", "deleted: int = 0; moved: int = 0"),
        ('MINE = "mine"', 'BOTH = "both"; MINE = "mine"'),
        ("class Behind(Refused)", "class Later(Refused): ...\nclass Behind(Later)"),
        ('"new")', '"new", required=False)\n@click.argument("file", required=False)\n@click.option("--all")'),
        ('"theirs"', '"theirs", "both"'),
    ],
)
def test_an_addition_breaks_nothing(broken_by, old, new):
    assert broken_by(old, new) == []
