"""`wordspot score`."""

import json
from pathlib import Path
from typing import Annotated

import typer


def score(
    ecf: Annotated[Path, typer.Option(metavar="FILE", help="The stretches of audio to score (NIST ECF).")],
    rttm: Annotated[Path, typer.Option(metavar="FILE", help="What was truly said (RTTM, gzipped or not).")],
    kwlist: Annotated[
        Path, typer.Option(metavar="FILE", help="The terms: a NIST kwlist, or a text file of one a line.")
    ],
    kwslist: Annotated[
        Path, typer.Option(metavar="FILE", help="The detections, as `wordspot detect` writes them.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    terms: Annotated[bool, typer.Option("--terms", help="Give each term's measures too.")] = False,
    det: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the DET curve in this PNG, SVG or PDF file.")
    ] = None,
    roc: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the ROC curve in this PNG, SVG or PDF file.")
    ] = None,
    language: Annotated[
        str | None,
        typer.Option(
            metavar="CODE", help="A code such as cs, to tell the encoding of files that are not UTF-8."
        ),
    ] = None,
) -> None:
    """Measure detections against a reference transcript: ATWV, MTWV, FOM, EER and top-hit precision.

    Example: wordspot score --ecf audio.ecf.xml --rttm said.rttm --kwlist terms.xml --kwslist found.xml
    """
    from wordspot.evaluate.evaluation import score_files
    from wordspot.evaluate.plots import draw_det, draw_roc
    from wordspot.evaluate.summary import summary

    report, warnings = score_files(ecf, rttm, kwlist, kwslist, language)
    for warning in warnings:
        typer.echo(f"Warning: {warning}", err=True)
    if det:
        draw_det({kwslist.name: report.curve}, det)
    if roc:
        draw_roc({kwslist.name: report.curve}, roc)
    typer.echo(json.dumps(report.as_json(terms), indent=2) if as_json else summary(report, terms))
