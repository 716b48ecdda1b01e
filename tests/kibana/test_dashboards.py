"""The objects for OpenSearch Dashboards. Each chart becomes the request that Dashboards would make of it."""

import json
from collections import Counter

import pytest

from tests.kibana.mock import MockKibana
from tests.kibana.parts import of_type, search_source, view_of
from tests.kibana.test_live import conditions
from tests.servers import call
from wordspot import Archive
from wordspot.cli.demo import SAMPLE
from wordspot.kibana.objects import saved_objects

# Dashboards refuses an object of these types with any other attribute.
COMMON = {"title", "description", "version", "kibanaSavedObjectMeta"}
ATTRIBUTES = {
    "search": COMMON | {"columns", "hits", "sort"},
    "visualization": COMMON | {"visState", "uiStateJSON", "savedSearchRefName"},
    "dashboard": COMMON | {"hits", "optionsJSON", "panelsJSON", "refreshInterval", "timeRestore"},
}


@pytest.fixture(scope="module")
def objects(run):
    printed = run("kibana", "--index", "http://127.0.0.1:1/tapes", "--dashboards").stdout
    return [json.loads(line) for line in printed.splitlines()]


def test_they_are_kibanas_objects_in_the_older_form(objects):
    assert [it["id"] for it in objects] == [it["id"] for it in saved_objects("tapes")]
    present = {(it["type"], it["id"]) for it in objects}
    for each in objects:
        assert each.keys() == {"type", "id", "attributes", "references", "migrationVersion"}
        assert each["type"] == "index-pattern" or each["attributes"].keys() <= ATTRIBUTES[each["type"]]
        assert {(to["type"], to["id"]) for to in each["references"]} <= present
    for each in of_type(objects, "search") + of_type(objects, "visualization"):
        assert [search_source(each)["indexRefName"]] == [to["name"] for to in each["references"]]
    (dashboard,) = of_type(objects, "dashboard")
    panels = json.loads(dashboard["attributes"]["panelsJSON"])
    assert [it["panelRefName"] for it in panels] == [to["name"] for to in dashboard["references"]]


def test_an_index_on_opensearch_gets_them_unasked_and_its_charts_are_right(run, objects, opensearch):
    location = f"{opensearch}/tapes"
    with Archive(location) as archive, MockKibana(dashboards=True) as server:
        archive.ingest(SAMPLE)
        found = archive.detect(["Warsaw", "Shackleton"], save="names")
        hours = sum(it.duration_s for it in archive.recordings()) / 3600
        printed = run("kibana", "--index", location, "--url", server.url, "--space", "Oral history").stdout
    assert (server.imported, server.tenant) == (objects, "Oral history")
    assert f"{server.url}/app/dashboards?security_tenant=Oral%20history#/view/" in printed
    by_collection, words, terms = (
        figures(opensearch, it, objects) for it in of_type(objects, "visualization")
    )
    assert sum(by_collection.values()) == pytest.approx(hours)
    assert len(words) == 50 and min(map(len, words)) == 6
    assert terms == Counter(term for term, hits in found.items() for hit in hits if not hit.weak)


def figures(url, chart, objects):
    metric, bucket = json.loads(chart["attributes"]["visState"])["aggs"]
    params = bucket["params"]
    inner = {"1": {metric["type"]: {"field": metric["params"]["field"]}}} if metric["type"] != "count" else {}
    terms = {it: params[it] for it in ("field", "size", "include") if it in params}
    terms["order"] = {params["orderBy"] if inner else "_count": params["order"]}
    query = {"bool": {"should": [clause for _, clause in conditions(search_source(chart)["query"])]}}
    body = {"size": 0, "query": query, "aggs": {"2": {bucket["type"]: terms, "aggs": inner}}}
    found = call(f"{url}/{view_of(chart, objects)['title']}/_search", "POST", body)["aggregations"]["2"]
    return {it["key"]: it["1"]["value"] if inner else it["doc_count"] for it in found["buckets"]}
