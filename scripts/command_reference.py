"""Prints help/commands.md, from the command line's own help."""

from __future__ import annotations

import inspect
from collections.abc import Iterator

import click

from geostrata.plugin.cli.main import SECTIONS, main


def page() -> Iterator[str]:
    """Its paragraphs."""
    yield "<!-- `make reference` writes this page from the commands' help. -->"
    yield "# Command reference"
    yield inspect.cleandoc(main.help or "")
    for title, commands in SECTIONS.items():
        yield f"## {title}"
        for command in commands:
            yield from _command(command)


def _command(command: click.Command) -> Iterator[str]:
    context = click.Context(command, info_name=command.name)
    yield f"### {command.name}"
    yield f"```text\ngeostrata {command.name} {' '.join(command.collect_usage_pieces(context))}\n```"
    yield _prose(inspect.cleandoc(command.help or ""))
    options = [
        parameter.get_help_record(context) for parameter in command.params if isinstance(parameter, click.Option)
    ]
    if rows := [f"| `{_cell(usage)}` | {_cell(_prose(meaning))} |" for usage, meaning in filter(None, options)]:
        yield "\n".join(["| Option | Meaning |", "|---|---|", *rows])
    if command.epilog:
        yield "Example:"
        yield f"```sh\n{inspect.cleandoc(command.epilog.partition('Example:')[2])}\n```"


def _prose(text: str) -> str:
    """Markdown would take <schema> for a tag. A backspace tells click not to wrap."""
    return text.replace("<", r"\<").replace("\b\n", "")


def _cell(text: str) -> str:
    return text.replace("|", r"\|")


if __name__ == "__main__":
    print("\n\n".join(page()))
