"""Kibana's saved objects for one index, from the templates in `es_mappings/kibana/`.

A template differs from an export in three ways: `${name}` stands for the index's name, the version
stamps are left out, and the JSON that Kibana keeps inside strings is written out, so that it can be read.
"""

import json
from collections.abc import Iterable
from importlib.resources import files
from string import Template
from typing import Any

SavedObject = dict[str, Any]

TEMPLATES = ("data-views", "searches", "charts", "dashboard")

# The stamps of Kibana 8.9. A later Kibana migrates the objects from there, and an earlier one refuses them.
CORE_VERSION = "8.8.0"
TYPE_VERSIONS = {"index-pattern": "8.0.0", "search": "8.0.0", "lens": "8.9.0", "dashboard": "8.9.0"}

_KEPT_AS_STRINGS = frozenset(
    {"fieldAttrs", "fieldFormatMap", "sourceFilters", "searchSourceJSON", "optionsJSON", "panelsJSON"}
)


def saved_objects(name: str) -> list[SavedObject]:
    """The objects for the indices of `name`. Their ids hold the name, so one Kibana serves many archives."""
    folder = files("wordspot").joinpath("es_mappings").joinpath("kibana")
    objects = []
    for template in TEMPLATES:
        text = Template(folder.joinpath(f"{template}.json").read_text("utf-8")).substitute(name=name)
        objects += json.loads(text, object_hook=_with_strings)
    return [
        each | {"coreMigrationVersion": CORE_VERSION, "typeMigrationVersion": TYPE_VERSIONS[each["type"]]}
        for each in objects
    ]


def ndjson(objects: Iterable[SavedObject]) -> str:
    """The file that Kibana imports."""
    return "".join(json.dumps(each) + "\n" for each in objects)


def _with_strings(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: json.dumps(value) if key in _KEPT_AS_STRINGS else value for key, value in fields.items()}
