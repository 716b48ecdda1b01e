"""Applying people's verdicts to matches."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from wordspot.query.match import Match, same_place
from wordspot.query.syntax.tree import AllOf, AnyOf, Narrowed, Node, Words, joined
from wordspot.speech.decisions import Span, Verdict

SAME_HIT = 0.2  # of the shorter span: little, since a later transcript shifts the words

Verdicts = Callable[[str], Sequence[Verdict]]  # those on a `subject`, the latest last


def no_verdicts(_: str) -> Sequence[Verdict]:
    """For a search that heeds none."""
    return ()


def subject(node: Node) -> str:
    """What a verdict on a query's hit is about. Case, quotes, filters and exclusions do not change that."""
    if isinstance(node, Narrowed):
        return subject(node.part)
    if isinstance(node, AnyOf | AllOf):
        return (" OR " if isinstance(node, AnyOf) else " AND ").join(sorted(map(subject, node.parts)))
    if isinstance(node, Words):
        return " ".join(joined(node.phrases).words)
    return " NEAR ".join(" ".join(phrase.words) for phrase in node.phrases)


def is_about(verdict: Verdict, channel: str, span: Span) -> bool:
    """Whether a verdict is on a place in its recording."""
    return verdict.channel == channel and same_place(verdict.span, span, SAME_HIT)


def judging(verdicts: Sequence[Verdict]) -> Callable[[list[Match]], list[Match]]:
    """What drops the wrong matches of a batch, and makes the right ones certain."""
    by_recording = defaultdict(list)
    for verdict in reversed(verdicts):
        by_recording[verdict.recording].append(verdict)

    def judged(match: Match) -> Match | None:
        for verdict in by_recording.get(match.passage.recording, ()):
            if is_about(verdict, match.channel, match.span):
                return replace(match, probability=1.0, verdict="right") if verdict.right else None
        return match

    return lambda matches: list(filter(None, map(judged, matches))) if verdicts else matches
