"""All that an outside program can name, one thing to a line. Python's own names are griffe's to check.

`python -m tests.promises.interface` prints the list for the office in COMMISSION_DATA.
"""

import os
import re

import django
from django.apps import apps
from django.core.management import get_commands, load_command_class

from tests.support.routes import routes
from tests.support.running import ROOT


def interface():
    return sorted({*_routes(), *_flags(), *_settings(), *_tasks(), *_import_columns(), *_api()})


def _routes():
    return [f"route {name} {pattern}" for name, pattern in routes()]


def _flags():
    for name, app in get_commands().items():
        if app != "commission":
            continue
        yield f"command {name}"
        actions = load_command_class(app, name).create_parser("manage.py", name)._actions
        for position, action in enumerate(each for each in actions if not each.option_strings):
            yield f"argument {name} {position} {action.dest}"
        for action in actions:
            for flag in action.option_strings:
                yield f"flag {name} {flag}"
            for choice in action.choices or ():
                yield f"choice {name} {action.dest} {choice}"


def _settings():
    source = (ROOT / "commission" / "settings.py").read_text()
    return [f"setting {name}" for name in re.findall(r'\benv\.\w+\(\s*"([A-Z_]+)"', source)]


def _tasks():
    from commission.celery import app

    app.loader.import_default_modules()
    ours = tuple(f"{config.name}." for config in apps.get_app_configs())
    return [f"task {name}" for name in app.tasks if name.startswith(ours)]


def _import_columns():
    from commission.importing.kinds import KINDS
    from office.models import User

    for name, kind in KINDS.items():
        for column in kind(User(), "", {}).columns():
            for heading in column.headings:
                yield f"import {name} {column.key} {heading}"


def _api():
    from drf_spectacular.generators import SchemaGenerator

    description = SchemaGenerator().get_schema(request=None, public=True)
    components = description["components"]["schemas"]
    for path, operations in description["paths"].items():
        for method, operation in operations.items():
            place = f"api {method} {path}"
            for parameter in operation.get("parameters", ()):
                yield from _fields(f"{place} ?{parameter['name']}", parameter["schema"], components)
            if body := operation.get("requestBody"):
                yield from _fields(f"{place} body", body["content"]["application/json"]["schema"], components)
            for status, response in operation["responses"].items():
                if status.startswith("2"):
                    schema = response["content"]["application/json"]["schema"]
                    yield from _fields(f"{place} {status}", schema, components)


def _fields(place, schema, components):
    """Each field with its type, and each value that it may take."""
    if "$ref" in schema:
        schema = components[schema["$ref"].rpartition("/")[2]]
    yield f"{place} {schema.get('type', 'any')}"
    for value in schema.get("enum", ()):
        yield f"{place} = {value}"
    if "items" in schema:
        yield from _fields(f"{place}[]", schema["items"], components)
    for name, field in schema.get("properties", {}).items():
        yield from _fields(f"{place}.{name}", field, components)


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "commission.settings")
    django.setup()
    print("\n".join(interface()))
