"""`wordspot kibana`."""

import os
import re
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from wordspot.archive import DEFAULT_LOCATION, Archive
from wordspot.cli.options import Index
from wordspot.cli.output import progress_bars
from wordspot.speech.errors import WordspotError

_WEB_ADDRESS = re.compile(r"https?://([\w.-]+|\[[\da-fA-F:.]+\])(:(?P<port>\d{1,5}))?(/[\w.~%/-]*)?", re.A)


def _web_address(url: str | None) -> str | None:
    """An address that paths can be added to. A refusal does not repeat it, since it may hold a password."""
    if not url:
        return url
    found = _WEB_ADDRESS.fullmatch(url)
    if not found or not 0 < int(found["port"] or 80) < 65536:
        raise typer.BadParameter(
            "Write it as http(s)://host:port, with a path if need be, and no login, ? or #."
        )
    return url.rstrip("/")


def kibana(
    index: Index = DEFAULT_LOCATION,
    output: Annotated[Path | None, typer.Option(metavar="FILE", help="The .ndjson file to write.")] = None,
    url: Annotated[
        str | None,
        typer.Option(
            "--url",
            metavar="KIBANA",
            callback=_web_address,
            help="Import them there, with the index's login. Include Kibana's base path.",
        ),
    ] = None,
    space: Annotated[
        str | None, typer.Option(metavar="ID", help="The space, or tenant, to import into.")
    ] = None,
    page_url: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            callback=_web_address,
            help='Where browsers reach `wordspot serve`, so that rows with local media get a link. "" undoes it.',
        ),
    ] = None,
    dashboards: Annotated[
        bool,
        typer.Option(
            "--dashboards", help="Make them for OpenSearch Dashboards. With --url, the index tells."
        ),
    ] = False,
) -> None:
    """Make Kibana's data views, saved searches and dashboard for an index. Print, write or import them.

    Example: wordspot kibana --index http://localhost:9200/tapes --url http://localhost:5601
    """
    from wordspot.kibana.dashboards import for_dashboards
    from wordspot.kibana.importing import Kibana
    from wordspot.kibana.objects import ndjson, saved_objects
    from wordspot.store.elastic.address import parse_address
    from wordspot.store.elastic.cluster import Cluster
    from wordspot.store.elastic.indices import on_opensearch

    if url == "" or (space is not None and url is None):
        raise typer.BadParameter("Give Kibana's address, such as http://localhost:5601.", param_hint="--url")
    if "://" not in index:
        raise WordspotError(
            f"Kibana reads only a cluster, and {index} is a file. Give --index http://localhost:9200/NAME; "
            "`wordspot copy` puts an index there."
        )
    address = parse_address(index, os.environ)
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        if page_url is not None:
            archive.set_page_url(page_url)
        elif url:
            archive.info()  # Kibana would take objects for a misspelt name without a word
    if url and not dashboards:
        cluster = Cluster.at(address)
        with closing(cluster.connections):
            dashboards = on_opensearch(cluster)
    objects = for_dashboards(saved_objects(address.name)) if dashboards else saved_objects(address.name)
    if output:
        output.write_text(ndjson(objects), encoding="utf-8")
    if url:
        dashboard = Kibana(url, address, dashboards).import_objects(objects, space)
        print(f"Imported {len(objects)} objects. The dashboard is at {dashboard}")
    elif not output:
        print(ndjson(objects), end="")
