"""From format 1 to format 2."""

from wordspot.language import phones
from wordspot.language.aliases import sounds_of
from wordspot.language.deriving import derived_again
from wordspot.language.pronouncing import Pronouncer, as_in_format_1
from wordspot.store.interface import Contents


def migrated(contents: Contents) -> Contents:
    """Words gain their aliases, and unspaced text is cut into characters. Writing gives them format 2's terms.

    A word keeps the phones that it has, which may be from the user's lexicon, unless a rule that has since
    been corrected made them.
    """
    recording, passages, vocabulary = contents
    kept = {}
    for entry in vocabulary:
        sounds = tuple(map(phones.from_text, sounds_of(entry)))
        if sounds and sounds != as_in_format_1(entry.word, entry.language):
            kept[entry.word] = sounds
    pronounce = Pronouncer(recording.language, kept)
    return Contents(recording, *derived_again(passages, [it.word for it in vocabulary], pronounce))
