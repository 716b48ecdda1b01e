"""Kibana's objects as OpenSearch Dashboards takes them. It forked from Kibana 7.10, and has no Lens."""

import json
from collections.abc import Iterable
from typing import Any

from wordspot.kibana.objects import SavedObject

# The stamps of Dashboards 1.0 to 3.x.
VERSIONS = {"index-pattern": "7.6.0", "search": "7.9.3", "visualization": "7.10.0", "dashboard": "7.9.3"}

_INDEX = "kibanaSavedObjectMeta.searchSourceJSON.index"


def for_dashboards(objects: Iterable[SavedObject]) -> list[SavedObject]:
    """The same views, searches, charts and dashboard."""
    converters = {"index-pattern": _view, "search": _same, "lens": _chart, "dashboard": _dashboard}
    converted = (each | converters[each["type"]](each) for each in objects)
    return [
        {key: each[key] for key in ("type", "id", "attributes", "references")}
        | {"migrationVersion": {each["type"]: VERSIONS[each["type"]]}}
        for each in converted
    ]


def _same(search: SavedObject) -> SavedObject:
    return search


def _view(view: SavedObject) -> SavedObject:
    """It has no name of its own there, and a field has no label."""
    return {"attributes": {it: view["attributes"][it] for it in ("title", "fieldFormatMap", "sourceFilters")}}


def _chart(lens: SavedObject) -> SavedObject:
    """A chart of one metric for the top terms of one field."""
    attributes, (view,) = lens["attributes"], lens["references"]
    (layer,) = attributes["state"]["datasourceStates"]["formBased"]["layers"].values()
    bucket, metric = (layer["columns"][name] for name in layer["columnOrder"])
    is_table, params = attributes["visualizationType"] == "lnsDatatable", bucket["params"]
    measured = {} if metric["operationType"] == "count" else {"field": metric["sourceField"]}
    terms = {"field": bucket["sourceField"], "orderBy": "1", "order": params["orderDirection"]}
    terms |= {name: params[name] for name in ("size", "otherBucket", "missingBucket")}
    if params.get("includeIsRegex"):
        (terms["include"],) = params["include"]
    state = {
        "title": attributes["title"],
        "type": "table" if is_table else "horizontal_bar",
        "params": {"perPage": 10} if is_table else _bars(metric["label"]),
        "aggs": [
            _aggregation("1", "metric", metric, measured),
            _aggregation("2", "bucket" if is_table else "segment", bucket, terms),
        ],
    }
    source = {"query": attributes["state"]["query"], "filter": [], "indexRefName": _INDEX}
    return {
        "type": "visualization",
        "attributes": {
            "title": attributes["title"],
            "description": attributes["description"],
            "visState": json.dumps(state),
            "uiStateJSON": "{}",
            "kibanaSavedObjectMeta": {"searchSourceJSON": json.dumps(source)},
        },
        "references": [view | {"name": _INDEX}],
    }


def _aggregation(number: str, schema: str, column: dict[str, Any], params: dict[str, Any]) -> dict[str, Any]:
    params = params | {"customLabel": column["label"]}
    return {
        "id": number,
        "enabled": True,
        "type": column["operationType"],
        "schema": schema,
        "params": params,
    }


def _bars(label: str) -> dict[str, Any]:
    """What is left out here has its default."""
    axis = {"id": "ValueAxis-1", "name": "LeftAxis-1", "type": "value", "position": "bottom", "show": True}
    series = {"show": True, "type": "histogram", "mode": "normal", "valueAxis": axis["id"]}
    scale = {
        "scale": {"type": "linear", "mode": "normal"},
        "labels": {"show": True},
        "title": {"text": label},
    }
    return {
        "addLegend": False,
        "valueAxes": [axis | scale],
        "seriesParams": [series | {"data": {"id": "1", "label": label}}],
    }


def _dashboard(dashboard: SavedObject) -> SavedObject:
    """A panel's reference has just the name that the panel gives, and says what type it is."""
    panels = [
        {key: value for key, value in panel.items() if key != "type"} | {"version": "7.10.0"}
        for panel in json.loads(dashboard["attributes"]["panelsJSON"])
    ]
    references = [
        it | {"type": it["type"].replace("lens", "visualization"), "name": it["name"].partition(":")[2]}
        for it in dashboard["references"]
    ]
    return {
        "attributes": dashboard["attributes"] | {"panelsJSON": json.dumps(panels)},
        "references": references,
    }
