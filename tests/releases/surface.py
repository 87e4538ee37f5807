"""Prints the public names of the popmomentum that this Python has, given a warehouse of its own.

It runs under every release, so it may use only what all of them have.
"""

import inspect
import sys
from typing import Literal, get_args, get_origin

import duckdb
import typer

import popmomentum
from popmomentum.warehouse.commands import app


def choices(annotation):
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for part in get_args(annotation) for choice in choices(part)]


def commands(command, path):
    options = [each for each in command.params if each.opts[0].startswith("-")]
    yield f"arguments {path}", [each.name for each in command.params if each not in options]
    yield f"flags {path}", [flag for each in options for flag in each.opts]
    for each in command.params:
        yield f"choices {path} {each.opts[0]}", choices(each.type_descriptor.annotation)
    yield f"commands {path}", list(getattr(command, "commands", {}))
    for name, child in getattr(command, "commands", {}).items():
        yield from commands(child, f"{path} {name}")


def python_names():
    yield "names popmomentum", popmomentum.__all__
    for name in popmomentum.__all__:
        if inspect.isfunction(function := getattr(popmomentum, name)):
            yield f"parameters {name}", list(inspect.signature(function).parameters)


def fields(type_name):
    kind = duckdb.sqltype(type_name.removesuffix("[]"))
    if kind.id != "struct":
        return [type_name]
    return ["list"] * type_name.endswith("[]") + [name for name, _ in kind.children]


def sql_names(connection):
    built_in = duckdb.sql("SELECT list(function_name) FROM duckdb_functions()").fetchall()[0][0]
    functions = """SELECT function_name, parameters, parameter_types, return_type
        FROM duckdb_functions()
        WHERE function_name NOT IN ? AND function_name[1] <> '_' ORDER BY 1"""
    for name, names, types, returns in connection.execute(functions, [built_in]).fetchall():
        if returns:
            yield f"fields {name}({', '.join(types)})", fields(returns)
        else:
            yield f"parameters {name}", names
    call = "unnest(portable_momentum(population, person_years, maternity, age_width))"
    yield "fields portable_momentum", connection.sql(f"SELECT {call} FROM schedules").columns
    shipped = connection.sql("SELECT shipped FROM popmomentum_store.format").fetchall()[0][0]
    for view in shipped:
        if not view.endswith("()"):
            yield f"columns {view}", connection.sql(f"FROM {view}").columns


if __name__ == "__main__":
    with popmomentum.connect(sys.argv[1], read_only=True) as connection:
        face = commands(typer.main.get_command(app), "popmomentum")
        for subject, names in (*python_names(), *face, *sql_names(connection)):
            if names:
                print(f"{subject}: {' '.join(names)}")
