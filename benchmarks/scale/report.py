"""The recorded figures as Markdown. A row whose stages have not run is left out."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial

from benchmarks.scale.work import LARGE, SIZES, SMALL, STORES, Figures

Recorded = Mapping[str, Figures]
Row = Sequence[object]

NAMES = {"sqlite": "SQLite", "elasticsearch": "Elasticsearch"}
MOST_MB_AN_HOUR = {"sqlite": 0.6, "elasticsearch": 1.0}
MOST_LOST = {"default": 0.08, "deep": 0.03}
MOST_MB = 500
OF_THE_KEPT = "Rank|Wrong hits above|In the first 20|Probability"


def markdown(recorded: Recorded) -> str:
    """Every table."""
    tables: list[tuple[str, str, Callable[[Recorded], Iterator[Row]]]] = [
        ("Targets", "Measure|Result|Compared with|Ratio|Target|Met", _targets),
        ("Ingest", "Store|Hours|Clock, s|CPU, s|Peak, MB|Index, MB|MB an hour", _builds),
        ("Hard requests", "Request|Store|Time|Peak, MB", _hard_requests),
        ("Soak", "Store|Requests|Errors|Memory in each minute, MB|Peak, MB", _soaks),
        ("Planted hits", f"Hits|Search|Lost to the shortlist|Lost in all|{OF_THE_KEPT}", _fates),
        ("Calibration", "Search|Hits|0 to 0.2|0.2 to 0.4|0.4 to 0.6|0.6 to 0.8|0.8 to 1", _calibration),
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
        *(partial(part, store=store) for part in (_search, _growth) for store in STORES),
        _command,
        _bulk,
        _lattices,
        *(partial(_size, store=store) for store in STORES),
        _size_at_rest,
        *(partial(_adding, store=store) for store in STORES),
        *(partial(_memory, stage=stage, store=store) for stage in ("build", "serve") for store in STORES),
    ]
    for part in parts:
        with suppress(KeyError):
            yield from part(recorded)


def _ratio(measure: str, result: float, other: float, unit: str, what: str, most: float | None) -> Row:
    shown = f"{_figure(result)} {unit}", f"{_figure(other)} {unit}, {what}", f"{result / other:.1f}"
    return (measure, *shown, most or "", _met(result / other, most) if most else "")


def _limit(measure: str, result: float, unit: str, most: float) -> Row:
    return measure, f"{_figure(result)} {unit}", "", "", f"{most} {unit}", _met(result, most)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:.1f}" if value >= 2 else f"{value:.2f}"


def _met(result: float, most: float) -> str:
    return "yes" if result <= most else "**no**"


def _search(recorded: Recorded, store: str) -> Iterator[Row]:
    times = recorded[f"search-{store}-{LARGE}"]
    for name, key, most in (("median", "median_ms", 3), ("95th percentile", "p95_ms", 5)):
        measure = f"A name on {NAMES[store]}, {name}"
        yield _ratio(measure, times["wordspot"][key], times["fuzzy"][key], "ms", "fuzzy text", most)


def _growth(recorded: Recorded, store: str) -> Iterator[Row]:
    small_ms, large_ms = (recorded[f"search-{store}-{hours}"]["wordspot"]["median_ms"] for hours in SIZES)
    yield _ratio(f"Growth of that median on {NAMES[store]}", large_ms, small_ms, "ms", f"{SMALL} hours", 2)


def _command(recorded: Recorded) -> Iterator[Row]:
    it = recorded["command"]
    yield _ratio(
        "`wordspot search` on SQLite", it["search_s"], it["import_s"], "s", "`import numpy, typer`", 4
    )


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


def _memory(recorded: Recorded, stage: str, store: str) -> Iterator[Row]:
    small_mb, large_mb = (recorded[f"{stage}-{store}-{hours}"]["peak_mb"] for hours in SIZES)
    measure = f"Peak memory of `{'ingest' if stage == 'build' else stage}` on {NAMES[store]}"
    *shown, _, _ = _ratio(measure, large_mb, small_mb, "MB", f"{SMALL} hours", None)
    yield *shown, f"1.5, and {MOST_MB} MB", _met(large_mb, min(MOST_MB, 1.5 * small_mb))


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


def _fates(recorded: Recorded) -> Iterator[Row]:
    for kind, name in (("likely", "at 0.5 or more"), ("yes", "with a YES")):
        for depth, most in MOST_LOST.items() if "planting" in recorded else ():
            it = recorded["planting"][depth][kind]
            yield (
                f"{it['hits']} {name}",
                depth,
                f"{it['lost_to_shortlist'] / it['hits']:.1%} (target {most:.0%})",
                f"{it['lost'] / it['hits']:.1%}",
                f"{it['median_rank']:g}",
                f"{it['median_wrong_above']:g}",
                f"{it['on_first_page'] / it['hits']:.0%}",
                f"{it['median_probability']:.2f}",
            )


def _calibration(recorded: Recorded) -> Iterator[Row]:
    for depth in MOST_LOST if "planting" in recorded else ():
        for key, name in (("fifths", "all"), ("fifths_by_sound", "by sound")):
            yield depth, name, *map(_fifth, recorded["planting"][depth][key])


def _fifth(it: Figures) -> str:
    return f"{it['probability']:.2f} → {it['right']:.2f} ({it['hits']:,})" if it["hits"] else "none"
