"""Running a whole query under the verdicts on it. Those on its phrases are applied as each is found."""

from itertools import chain

from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.joining.operators import Found, run
from wordspot.query.match import Batches
from wordspot.query.syntax.tree import Node
from wordspot.query.verdicts import judging, subject
from wordspot.store.interface import Filter


def run_judged(finder: PhraseFinder, node: Node) -> Found:
    """The right matches are sought first and by themselves, so that no shortlist or early stop loses one."""
    if not (verdicts := finder.options.verdicts(subject(node))):
        return run(finder, node)
    sieve = judging(verdicts)
    found = run(finder, node).sifted(sieve)

    def right() -> Batches:
        if recordings := tuple(sorted({it.recording for it in verdicts if it.right})):
            among = run(finder.narrowed(Filter(recordings)), node).sifted(sieve)
            yield [it for batch in chain(among.matches, among.leftovers) for it in batch if it.verdict]

    leftovers = ([it for it in batch if not it.verdict] for batch in found.leftovers)
    return Found(chain(right(), found.matches), leftovers)
