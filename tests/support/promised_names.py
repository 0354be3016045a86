"""What programs can rely on in the `geostrata` that is imported, and whether it keeps what a release listed.

Each name has traits, such as `position 2` or `default None`. Names and traits may be added, and none may go.
`required` is the reverse, because it is asked of the caller: it may go, and must not be added.
"""

import dataclasses
import dis
import inspect
from enum import Enum
from functools import cached_property
from pathlib import Path

import click

import geostrata
from geostrata.plugin.cli.main import main

LISTS = Path(__file__).parent.parent / "promises" / "names"
REQUIRED = "required"
OPERATORS = ("__add__", "__call__", "__contains__", "__enter__", "__getitem__", "__iter__", "__len__")


def broken(listed, offered):
    """A sentence for each thing that would stop a program that was written against `listed`."""
    found = []
    for name, traits in listed.items():
        if name not in offered:
            found.append(f"{name} is gone.")
        elif lost := [trait for trait in traits if trait != REQUIRED and trait not in offered[name]]:
            found.append(f"{name} had [{'; '.join(lost)}], and has [{'; '.join(offered[name])}].")
    for name, traits in offered.items():
        if REQUIRED in traits and REQUIRED not in listed.get(name, ()) and _owner(name) in listed:
            found.append(f"{name} has become required.")
    return found


def _owner(name):
    return name.rpartition(" ")[0]


def written(sections):
    """The text of a list: a heading for each section, and a line for each name."""
    blocks = (
        "\n".join([f"# {title}", *(f"{name}: {'; '.join(traits)}" for name, traits in names.items())])
        for title, names in sections.items()
    )
    return "\n\n".join(blocks)


def read(release):
    """The names of a release's list, by section."""
    sections = {}
    for block in (LISTS / f"{release}.txt").read_text(encoding="utf-8").split("\n\n"):
        heading, *lines = block.splitlines()
        pairs = (line.split(": ", 1) for line in lines)
        sections[heading.removeprefix("# ")] = {name: traits.split("; ") for name, traits in pairs}
    return sections


# Python


def python_names(package=geostrata):
    names = {}
    for name in package.__all__:
        value = getattr(package, name)
        if inspect.isclass(value):
            names.update(_class(name, value, package))
        elif callable(value):
            names.update({name: ["function"], **_parameters(name, value)})
        else:
            names[name] = [f"value {value!r}"]
    return names


def _class(name, kind, package):
    bases = [base for base in kind.__mro__[1:-1] if base.__module__ == "builtins" or base.__name__ in package.__all__]
    yield name, ["class", *(f"inherits {base.__name__}" for base in bases)]
    # What Python's own classes hand down changes with Python.
    own = [base for base in kind.__mro__ if base.__module__.partition(".")[0] == package.__name__]
    if issubclass(kind, Enum):
        yield from ((f"{name}.{key}", [f"value {member.value!r}"]) for key, member in kind.__members__.items())
    elif inspect.isfunction(kind.__init__):
        yield from _parameters(name, kind).items()
        yield from ((f"{name}.{attribute}", ["attribute"]) for attribute in _attributes(kind, own))
    members = {key: member for base in reversed(own) for key, member in vars(base).items()}
    for key, member in sorted(members.items()):
        if key.startswith("_") and key not in OPERATORS:
            continue
        if isinstance(member, (property, cached_property)):
            yield f"{name}.{key}", ["attribute"]
        elif isinstance(member, (staticmethod, classmethod)):
            yield f"{name}.{key}", ["method", "on the class"]
            yield from _parameters(f"{name}.{key}", getattr(kind, key)).items()
        elif inspect.isfunction(member):
            yield f"{name}.{key}", ["method"]
            yield from _parameters(f"{name}.{key}", member.__get__(object())).items()


def _attributes(kind, own):
    """The fields of a dataclass, and whatever a constructor assigns."""
    found = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for constructor in (vars(base)["__init__"] for base in own if "__init__" in vars(base)):
        found += [step.argval for step in dis.get_instructions(constructor) if step.opname == "STORE_ATTR"]
    return [name for name in found if not name.startswith("_")]


def _parameters(owner, function):
    fields = dataclasses.fields(function) if dataclasses.is_dataclass(function) else ()
    made = {field.name: field.default_factory() for field in fields if callable(field.default_factory)}
    names = {}
    for position, (name, parameter) in enumerate(inspect.signature(function).parameters.items(), 1):
        default = made.get(name, parameter.default)
        need = REQUIRED if default is parameter.empty else f"default {_shown(default)}"
        if not name.startswith("_"):
            names[f"{owner} {name}"] = {
                parameter.POSITIONAL_ONLY: [f"position {position}", need],
                parameter.POSITIONAL_OR_KEYWORD: [f"position {position}", "keyword", need],
                parameter.KEYWORD_ONLY: ["keyword", need],
                parameter.VAR_POSITIONAL: [f"positions from {position}"],
                parameter.VAR_KEYWORD: ["any keyword"],
            }[parameter.kind]
    return names


def _shown(value):
    return f"{type(value).__name__}.{value.name}" if isinstance(value, Enum) else repr(value)


# Commands


def command_names(command=main, name="geostrata"):
    names = {name: ["command"]}
    arguments = [parameter for parameter in command.params if isinstance(parameter, click.Argument)]
    for position, argument in enumerate(arguments, 1):
        names[f"{name} {argument.name.upper()}"] = [f"position {position}", *_value_traits(argument)]
    for option in command.params:
        if isinstance(option, click.Option):
            names.update(_option(name, option))
    for word, subcommand in getattr(command, "commands", {}).items():
        names.update(command_names(subcommand, f"{name} {word}"))
    return names


def _option(command, option):
    traits = ["flag", f"default {option.default is True}"] if option.is_flag else _value_traits(option)
    for spelling in option.opts:
        yield f"{command} {spelling}", [*traits, *(f"same as {other}" for other in option.opts if other != spelling)]
    for spelling in option.secondary_opts:
        yield f"{command} {spelling}", ["flag", *(f"opposite of {other}" for other in option.opts)]


def _value_traits(parameter):
    kind = parameter.type
    traits = ["any number of values" if parameter.nargs < 0 else f"{parameter.nargs} value(s)"]
    if isinstance(kind, click.Choice):
        traits += [*(f"accepts {choice}" for choice in kind.choices), *["any case"] * (not kind.case_sensitive)]
    else:
        traits.append("integer" if isinstance(kind, click.types.IntParamType) else kind.name)
    if parameter.multiple:
        traits.append("repeatable")
    # Versions of click differ in what stands for no default.
    default = parameter.default if isinstance(parameter.default, (str, int, float)) else None
    return [*traits, REQUIRED if parameter.required else f"default {default!r}"]


# Processing


def algorithm_names():
    """QGIS must be running."""
    from qgis.core import QgsProcessingParameterDefinition
    from qgis.PyQt.QtGui import QIcon

    from geostrata.plugin.processing.provider import Provider

    provider, names = Provider(QIcon()), {}
    provider.refreshAlgorithms()
    for algorithm in sorted(provider.algorithms(), key=lambda algorithm: algorithm.id()):
        names[algorithm.id()] = ["algorithm"]
        for parameter in algorithm.parameterDefinitions():
            default = parameter.defaultValue()
            default = default if isinstance(default, (str, int, float, list)) else None
            optional = parameter.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional
            need = f"default {default!r}" if optional or default is not None else REQUIRED
            names[f"{algorithm.id()} {parameter.name()}"] = [parameter.type(), need]
        for output in algorithm.outputDefinitions():
            names[f"{algorithm.id()} gives {output.name()}"] = [output.type()]
    return names
