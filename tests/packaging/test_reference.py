import builtins
import collections.abc
import re
import typing

import pytest

import geostrata
from geostrata.plugin.cli.main import main


@pytest.mark.parametrize(("page", "generator"), [("commands.md", "command_reference"), ("api.md", "api_reference")])
def test_a_generated_page_is_up_to_date(script, pytestconfig, page, generator):
    committed = (pytestconfig.rootpath / "help" / page).read_text(encoding="utf-8")

    assert committed == script(generator).stdout, "Run `make reference`."


def test_every_command_has_a_section(script):
    page = script("command_reference").stdout

    assert [name for name in main.commands if f"\n### {name}\n" not in page] == []


def test_every_public_class_has_a_section_or_a_row(script):
    page = script("api_reference").stdout

    assert [name for name in geostrata.__all__ if f"# {name}\n" not in page and f"\n| `{name}` |" not in page] == []


def test_every_type_in_a_signature_or_field_is_described(script):
    blocks = re.findall(r"```python\n(.*?)```", script("api_reference").stdout, re.DOTALL)
    code = re.sub(r"#.*|(['\"]).*?\1", "", "\n".join(blocks))
    aliases = re.findall(r"^(\w+) = ", blocks[0], re.MULTILINE)
    pythons = {*dir(builtins), *dir(typing), *dir(collections.abc), "Path", "PathLike", "Self"}

    assert set(re.findall(r"\b[A-Z][a-z]\w*", code)) - {*geostrata.__all__, *aliases, *pythons} == set()
