"""The recorded figures as Markdown. A row whose stages have not run is left out."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import product

from benchmarks.scale.work import HARD, HUGE, LARGE, SIZES, SMALL, STORES, Figures

Recorded = Mapping[str, Figures]
Row = Sequence[object]

NAMES = {"sqlite": "SQLite", "elasticsearch": "Elasticsearch"}
MOST_MB_AN_HOUR = {"sqlite": 0.6, "elasticsearch": 1.0}
MOST_LOST = {(LARGE, "default"): 0.03, (LARGE, "deep"): 0.01, (HARD, "default"): 0.05, (HARD, "deep"): 0.02}
MOST_MB = 500


def markdown(recorded: Recorded) -> str:
    """Every table."""
    tables: list[tuple[str, str, Callable[[Recorded], Iterator[Row]]]] = [
        ("Targets", "Measure|Result|Compared with|Ratio|Target|Met", _targets),
        ("Hits by sound", "Archive|Search|Hits|Lost|Target|Met|Under 0.05|Still likely", _losses),
        ("Sizes", "Store|Hours|A name, ms|95th percentile|The command, s|`serve`, MB", _sizes),
        ("Ingest", "Store|Hours|Clock, s|CPU, s|Peak, MB|Index, MB|MB an hour", _builds),
        ("Hard requests", "Request|Store|Time|Peak, MB", _hard_requests),
        ("Soak", "Store|Requests|Errors|Memory in each minute, MB|Peak, MB", _soaks),
        ("Calibration", "Hits|0 to 0.2|0.2 to 0.4|0.4 to 0.6|0.6 to 0.8|0.8 to 1", _calibration),
    ]
    lines = []
    for title, headings, rows in tables:
        columns = headings.split("|")
        cells = [columns, ["---"] * len(columns), *rows(recorded)]
        lines += [f"## {title}", "", *("| " + " | ".join(map(str, row)) + " |" for row in cells), ""]
    loads = ", ".join(f"{name} {figures['load']:.0f}" for name, figures in sorted(recorded.items()))
    return "\n".join([*lines, f"Load average during each stage: {loads}."])


def _targets(recorded: Recorded) -> Iterator[Row]:
    parts: list[Callable[[Recorded], Iterator[Row]]] = [
        *(partial(part, store=store) for part in (_search, _command, _detect) for store in STORES),
        _api,
        _by_recording,
        _bulk,
        _lattices,
        *(partial(_size, store=store) for store in STORES),
        _size_at_rest,
        *(
            partial(part, store=store)
            for part in (_adding, _ingest_memory, _serve_memory)
            for store in STORES
        ),
    ]
    for part in parts:
        with suppress(KeyError):
            yield from part(recorded)


def _ratio(measure: str, result: float, other: float, unit: str, what: str, most: float | None) -> Row:
    shown = f"{_figure(result)} {unit}", f"{_figure(other)} {unit}, {what}", f"{result / other:.2f}"
    return (measure, *shown, most or "", _met(result / other, most) if most else "")


def _limit(measure: str, result: float, unit: str, most: float) -> Row:
    return measure, f"{_figure(result)} {unit}", "", "", f"{most} {unit}", _met(result, most)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:.1f}" if value >= 2 else f"{value:.2f}"


def _met(result: float, most: float) -> str:
    return "yes" if result <= most else "**no**"


def _search(recorded: Recorded, store: str) -> Iterator[Row]:
    it, where = recorded[f"search-{store}-{LARGE}"], f"on {NAMES[store]}"
    for name, key, most in (("median", "median_ms", 3), ("95th percentile", "p95_ms", 4)):
        yield _ratio(
            f"A name {where}, {name}", it["wordspot"][key], it["fuzzy"][key], "ms", "fuzzy text", most
        )
    name_ms = it["wordspot"]["median_ms"]
    yield _ratio(f"A common word {where}", it["common"]["median_ms"], name_ms, "ms", "a name", 3)
    yield _ratio(f"A name {where}, with counts", name_ms, it["earlier"]["median_ms"], "ms", "earlier", 1.2)


def _api(recorded: Recorded) -> Iterator[Row]:
    ours_ms, fuzzy_ms = (recorded["api"][way]["median_ms"] for way in ("wordspot", "fuzzy"))
    yield _ratio("A name through the API", ours_ms, fuzzy_ms, "ms", "merged fuzzy text", 4)


def _against_earlier(measure: str, it: Figures, most: float, key: str = "wall_s") -> Row:
    return _ratio(measure, it["wordspot"][key], it["earlier"][key], "s", "earlier", most)


def _command(recorded: Recorded, store: str) -> Iterator[Row]:
    it = recorded[f"command-{store}-{LARGE}"]
    yield _against_earlier(f"`wordspot search` on {NAMES[store]}", it, 1 if store == "sqlite" else 2)


def _detect(recorded: Recorded, store: str) -> Iterator[Row]:
    yield _against_earlier(f"`detect` on {NAMES[store]}", recorded[f"detect-{store}"], 0.5)


def _by_recording(recorded: Recorded) -> Iterator[Row]:
    for name, key in (("warm", "wall_s"), ("a process's first", "first_s")):
        yield _against_earlier(f"`--by recording`, {name}", recorded["by-recording"], 0.1, key)


def _bulk(recorded: Recorded) -> Iterator[Row]:
    it = recorded["bulk"]
    measure = f"Ingest of {SMALL} hours into Elasticsearch"
    yield _ratio(measure, it["ingest_s"], it["server_s"], "s", "the server alone", 4)


def _lattices(recorded: Recorded) -> Iterator[Row]:
    it = recorded["lattices"]
    yield _ratio("Ingest of lattices", it["wall_s"], it["split_s"], "s", "unpacking and splitting", 10)
    yield _ratio("The same, CPU of all processes", it["cpu_s"], it["split_s"], "s", "the same", None)


def _size(recorded: Recorded, store: str) -> Iterator[Row]:
    size = _mb_an_hour(recorded[f"build-{store}-{LARGE}"])
    yield _limit(f"An hour on {NAMES[store]}, as ingest leaves it", size, "MB", MOST_MB_AN_HOUR[store])


def _size_at_rest(recorded: Recorded) -> Iterator[Row]:
    measure = "An hour on Elasticsearch, at rest"
    yield _limit(measure, _mb_an_hour(recorded["rest"]), "MB", MOST_MB_AN_HOUR["elasticsearch"])


def _mb_an_hour(figures: Figures) -> float:
    return float(figures["bytes"] / 1e6 / figures["hours"])


def _adding(recorded: Recorded, store: str) -> Iterator[Row]:
    it = recorded[f"add-{store}"]
    yield _ratio(
        f"Adding a recording on {NAMES[store]}", it["large_s"], it["empty_s"], "s", "an empty index", None
    )


def _ingest_memory(recorded: Recorded, store: str) -> Iterator[Row]:
    small_mb, large_mb = (recorded[f"build-{store}-{hours}"]["peak_mb"] for hours in SIZES)
    yield _ratio(
        f"Peak memory of `ingest` on {NAMES[store]}", large_mb, small_mb, "MB", f"{SMALL} hours", 1.5
    )


def _serve_memory(recorded: Recorded, store: str) -> Iterator[Row]:
    peak_mb = recorded[f"serve-{store}-{LARGE}"]["peak_mb"]
    yield _limit(f"Peak memory of `serve` on {NAMES[store]}", peak_mb, "MB", MOST_MB)


def _sizes(recorded: Recorded) -> Iterator[Row]:
    for store, hours in product(STORES, (*SIZES, HUGE)):
        with suppress(KeyError):
            search, command, serve = (
                recorded[f"{it}-{store}-{hours}"] for it in ("search", "command", "serve")
            )
            values = (hours, *search["wordspot"].values(), command["wordspot"]["wall_s"], serve["peak_mb"])
            yield NAMES[store], *map(_figure, values)


def _builds(recorded: Recorded) -> Iterator[Row]:
    for store in STORES:
        for hours in SIZES:
            if it := recorded.get(f"build-{store}-{hours}"):
                values = (
                    it["hours"],
                    it["wall_s"],
                    it["cpu_s"],
                    it["peak_mb"],
                    it["bytes"] / 1e6,
                    _mb_an_hour(it),
                )
                yield NAMES[store], *map(_figure, values)


def _hard_requests(recorded: Recorded) -> Iterator[Row]:
    for store in STORES:
        for kind, it in recorded.get(f"bounds-{store}", {}).get("queries", {}).items():
            yield f"A page for {kind}", NAMES[store], f"{it['wall_s']:.2f} s", _figure(it["peak_mb"])
        if it := recorded.get(f"export-{store}"):
            request = f"Export: {it['hits']:,} hits of a word written {it['written']:,} times"
            yield request, NAMES[store], f"{it['wall_s']:.1f} s", _figure(it["peak_mb"])


def _soaks(recorded: Recorded) -> Iterator[Row]:
    for store in STORES:
        if it := recorded.get(f"soak-{store}"):
            minutes = ", ".join(map(_figure, it["mb_by_minute"]))
            yield NAMES[store], f"{it['requests']:,}", it["errors"] or 0, minutes, _figure(it["peak_mb"])


def _losses(recorded: Recorded) -> Iterator[Row]:
    for archive in (LARGE, HARD, HUGE):
        searches = recorded.get(f"loss-{archive}", {}).get("searches", {})
        for name, it in searches.items():
            lost, unshown, likely = (it[key] / it["hits"] for key in ("lost", "unshown", "likely"))
            most = MOST_LOST.get((archive, name))
            if name == "index" and "earlier" in searches:
                most = searches["earlier"]["lost"] / it["hits"] / 2
            target = (f"{most:.1%}", _met(lost, most)) if most else ("", "")
            yield archive, name, it["hits"], f"{lost:.1%}", *target, f"{unshown:.1%}", f"{likely:.0%}"


def _calibration(recorded: Recorded) -> Iterator[Row]:
    for name in ("all", "by sound") if "calibration" in recorded else ():
        yield name, *map(_fifth, recorded["calibration"][name])


def _fifth(it: Figures) -> str:
    return f"{it['right']:.2f} right at {it['probability']:.2f} ({it['hits']:,})" if it["hits"] else "none"
