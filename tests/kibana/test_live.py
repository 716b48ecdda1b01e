"""The objects against a real index of the sample. Each becomes the request that Kibana would make of it."""

import csv
import json
import re
from collections import Counter
from fnmatch import fnmatch
from types import SimpleNamespace

import pytest

from tests.kibana.mock import MockKibana
from tests.kibana.parts import layer_of, of_type, search_source, view_of
from tests.servers import call
from wordspot import Archive
from wordspot.cli.demo import SAMPLE

PAGE = "https://archive.example/listen"
TERMS = ["Warsaw", "Shackleton", "Henryk Zygalski", "Mozart"]
NUMBERS = {"integer", "long", "half_float", "float", "double"}
TYPES_OF_FORMAT = {"number": NUMBERS, "url": {"keyword"}, "string": {"date"}}
TYPES_OF_OPERATION = {"terms": {"keyword"}, "sum": NUMBERS}


@pytest.fixture(scope="module")
def site(run, make_location, tmp_path_factory):
    """The steps of docs/kibana.md, and what the library then says of the index."""
    location, terms = make_location("elasticsearch"), tmp_path_factory.mktemp("terms") / "names.txt"
    terms.write_text("\n".join(TERMS))
    with Archive(location) as archive, MockKibana() as kibana:
        archive.ingest(SAMPLE)
        result = run("kibana", "--index", location, "--url", kibana.url, "--page-url", f"{PAGE}/")
        assert f"{kibana.url}/app/dashboards" in result.stdout
        assert run("detect", terms, "--save", "--index", location).exit_code == 0
        recordings = archive.recordings()
        return SimpleNamespace(
            location=location,
            url=location.rpartition("/")[0],
            objects=kibana.imported,
            recordings=recordings,
            words=[(it.id, word) for it in recordings for word in archive.transcript(it.id)],
            hits=[(term, hit) for term, found in archive.detect(terms).items() for hit in found],
        )


def conditions(query):
    """The little of KQL that the objects use, as (field, query) pairs of which one must hold."""
    for condition in filter(None, query["query"].split(" or ")):
        field, value = re.fullmatch(r"(\w+): (\S+)", condition).groups()
        yield field, {"exists": {"field": field}} if value == "*" else {"match": {field: value}}


def ask(site, saved, query, body):
    body["query"] = {"bool": {"should": [clause for _, clause in conditions(query)]}}
    return call(f"{site.url}/{view_of(saved, site.objects)['title']}/_search", "POST", body)


def named(site, name):
    (saved,) = [each for each in site.objects if each["id"].endswith(f"_{name}")]
    return saved


def rows(site, name):
    """A saved search's rows, with only its columns. Discover reads them from the fields API."""
    saved = named(site, name)
    sort = [{field: direction} for field, direction in saved["attributes"]["sort"]]
    body = {"size": 1000, "sort": sort, "fields": saved["attributes"]["columns"]}
    found = ask(site, saved, search_source(saved)["query"], body)["hits"]["hits"]
    return [{field: values[0] for field, values in hit["fields"].items()} for hit in found]


def bars(site, name):
    """A chart's values by label, in order."""
    chart = named(site, name)
    _, layer = layer_of(chart)
    bucket, metric = (layer["columns"][column] for column in layer["columnOrder"])
    params, counts = bucket["params"], metric["operationType"] == "count"
    order = {"_count" if counts else "value": params["orderDirection"]}
    terms = {"field": bucket["sourceField"], "size": params["size"], "order": order}
    if params.get("includeIsRegex"):
        terms["include"] = params["include"][0]
    inner = {} if counts else {"value": {metric["operationType"]: {"field": metric["sourceField"]}}}
    body = {"size": 0, "aggs": {"bars": {"terms": terms, "aggs": inner}}}
    found = ask(site, chart, chart["attributes"]["state"]["query"], body)["aggregations"]["bars"]["buckets"]
    return {each["key"]: each["doc_count"] if counts else each["value"]["value"] for each in found}


def fields_of(site, view):
    """What the server says of each field, as Kibana asks it."""
    found = call(f"{site.url}/{view['title']}/_field_caps?fields=*")["fields"]
    return {field: next(iter(by_type.values())) for field, by_type in found.items()}


def test_the_views_name_fields_that_exist_and_suit_their_formats(site):
    for view in (each["attributes"] for each in of_type(site.objects, "index-pattern")):
        fields = fields_of(site, view)
        for field, shown in json.loads(view["fieldFormatMap"]).items():
            assert fields[field]["type"] in TYPES_OF_FORMAT[shown["id"]]
            if shown.get("params") == {"pattern": "00:00:00"}:  # it would show 59.6 as 0:00:60
                assert fields[field]["type"] == "integer"
        assert json.loads(view["fieldAttrs"]).keys() <= fields.keys()
        for hidden in json.loads(view["sourceFilters"]):
            assert any(fnmatch(field, hidden["value"]) for field in fields)


def test_the_searches_show_sort_and_filter_fields_that_allow_it(site):
    for search in of_type(site.objects, "search"):
        view = view_of(search, site.objects)
        fields = fields_of(site, view)
        for column in search["attributes"]["columns"]:
            assert column in fields
            assert not any(fnmatch(column, hidden["value"]) for hidden in json.loads(view["sourceFilters"]))
        assert all(fields[field]["aggregatable"] for field, _ in search["attributes"]["sort"])
        assert all(fields[field]["searchable"] for field, _ in conditions(search_source(search)["query"]))


def test_the_charts_aggregate_fields_that_allow_it(site):
    for chart in of_type(site.objects, "lens"):
        fields = fields_of(site, view_of(chart, site.objects))
        assert all(
            fields[field]["searchable"] for field, _ in conditions(chart["attributes"]["state"]["query"])
        )
        for column in layer_of(chart)[1]["columns"].values():
            if column["operationType"] == "count":
                assert column["sourceField"] == "___records___"
            else:
                assert fields[column["sourceField"]]["aggregatable"]
                assert fields[column["sourceField"]]["type"] in TYPES_OF_OPERATION[column["operationType"]]


def test_hours_by_collection(site):
    seconds, hours = {it.id: it.duration_s for it in site.recordings}, Counter()
    for row in csv.DictReader((SAMPLE / "metadata.csv").read_text("utf-8").splitlines()):
        hours[row["collection"]] += seconds[row["recording"]] / 3600
    assert bars(site, "hours") == pytest.approx(dict(hours))
    assert list(bars(site, "hours")) == [collection for collection, _ in hours.most_common()]


def test_frequent_words(site):
    said = Counter()
    for _, word in site.words:
        said[word.text.lower().strip(".,?!")] += word.confidence
    shown = bars(site, "frequent-words")
    assert shown == pytest.approx({word: said[word] for word in shown}, abs=0.05) and len(shown) == 50
    assert (
        max(n for word, n in said.items() if len(word) >= 6 and word not in shown)
        < min(shown.values()) + 0.05
    )


def test_the_recordings_with_the_lowest_confidence_come_first(site):
    weakest_first = sorted(site.recordings, key=lambda it: it.confidence)
    assert [row["recording"] for row in rows(site, "lowest-confidence")] == [it.id for it in weakest_first]
    assert [row["title"] for row in rows(site, "all-recordings")] == [it.title for it in site.recordings]


def test_the_transcripts_and_words_come_in_spoken_order(site):
    assert " ".join(row["text"] for row in rows(site, "transcripts")) == " ".join(
        w.text for _, w in site.words
    )
    shown = [(row["recording"], row["second"]) for row in rows(site, "every-word")]
    assert shown == [(recording, int(round(word.start_s, 2))) for recording, word in site.words]


def test_saved_hits_include_what_the_recogniser_never_wrote(site):
    likely = Counter(term for term, hit in site.hits if not hit.weak)
    assert bars(site, "terms") == likely == Counter(row["term"] for row in rows(site, "likely-hits"))
    by_sound = {(row["term"], row["recording"]) for row in rows(site, "sound-hits")}
    assert ("Henryk Zygalski", "codebreakers") in by_sound
    assert ("Shackleton", "archive-meeting") not in by_sound  # it is spelt rightly there


def test_every_row_links_to_its_moment_on_the_page(site):
    for search in of_type(site.objects, "search"):
        found = rows(site, search["id"].rpartition("_")[2])
        assert found
        for row in found:
            link, _, start_s = row["url"].partition("&t=")
            assert link == f"{PAGE}/?recording={row['recording']}"
            assert 0 <= float(start_s) - row.get("second", 0) <= 1
