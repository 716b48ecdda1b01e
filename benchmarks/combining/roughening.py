"""A verbatim text made into a transcript as people type them."""

import random
import textwrap

UNSAID = "Quillfeather"  # every line that nobody said has this word
TITLE_PAGE = [
    f"THE {UNSAID.upper()} ORAL HISTORY PROJECT",
    f"An interview recorded in the reading room of the {UNSAID} Library",
    f"This transcript is the property of the {UNSAID} Trust. Ask {UNSAID} before it is quoted.",
]
NOTES = [
    f"[The speaker later asked {UNSAID} to add that this was in the spring.]",
    f"Editor's note: there is a photograph of this in the {UNSAID} collection.",
    f"(It was in fact a year later, as the {UNSAID} papers show.)",
    f"See also the second interview in the {UNSAID} series.",
]
SMALL_WORDS = ("the", "a", "and", "that", "was", "of")
TIDIED = 0.03  # of the words are left out, as many replaced, and as many added
LINES_A_PAGE = 25


def roughened(sentences, seed):
    """Sentences of (word, truth) give a text, and the truths of the words that it still has."""
    rng, tenth = random.Random(seed), max(1, len(sentences) // 10)
    sentences = list(sentences)
    for is_moved in False, True:
        start = rng.randrange(len(sentences) - tenth)
        stretch, sentences[start : start + tenth] = sentences[start : start + tenth], []
        start = rng.randrange(len(sentences))
        sentences[start:start] = stretch * is_moved
    lines, kept = [], []
    for start in range(0, len(sentences), 4):
        words = []
        for word, truth in (it for sentence in sentences[start : start + 4] for it in sentence):
            lot = rng.random() / TIDIED if word.isalpha() and word.islower() else 3
            words += [rng.choice(SMALL_WORDS)] * (1 <= lot < 3) + [word] * (lot >= 2)
            kept += truth * (lot >= 2)
        lines += textwrap.wrap(f"{'QA'[start // 4 % 2]}: {' '.join(words)}", 70, break_on_hyphens=False)
        lines += [rng.choice(NOTES)] * (rng.random() < 0.3)
    for page, start in reversed(list(enumerate(range(0, len(lines), LINES_A_PAGE), 1))):
        lines.insert(start, f"\f{UNSAID} interview, page {page}")
    return "\n".join(TITLE_PAGE + lines), kept
