"""Real Dutch speech, which nothing was fitted on. A hit is right if it lies in a line that has the word."""

import random
import wave
from collections import defaultdict

import numpy as np
from faster_whisper.audio import decode_audio

from benchmarks.languages.texts import FILLETS, ingest, scenes
from wordspot import Archive
from wordspot.language.commonness import commonness
from wordspot.speech.spelling import key, plain_words

RATE = 16_000
EVERY = 4  # of the scenes, one in so many
N_TERMS = 300


def measure(work, model):
    lines = _joined(work / "dutch")
    said = defaultdict(set)
    for place, text in lines.items():
        for word in plain_words(text):
            said[word].add(place)
    rare = sorted(word for word in said if len(word) >= 6 and word.isalpha() and commonness(word, "nl") < 4)
    terms = random.Random(0).sample(rare, min(N_TERMS, len(rare)))

    def line_at(recording, second):
        return next((it for it in lines if it[0] == recording and it[1] <= second < it[2]), None)

    with Archive(work / "dutch.db") as archive:
        ingest(archive, work / "dutch", language="nl", recogniser="whisper", model=model)
        written = defaultdict(set)
        for recording in archive.recordings():
            for word in archive.transcript(recording.id):
                written[key(word.text)].add(line_at(recording.id, (word.start_s + word.end_s) / 2))
        hits = {term: list(archive.search_all(term, forms=False)) for term in terms}
        minutes = archive.info().duration_s / 60

    def lines_of(hits):
        return {line_at(it.recording, (it.start_s + it.end_s) / 2) for it in hits}

    searches = {
        "a text search": {term: written[key(term)] for term in terms},
        "wordspot, likely hits": {term: lines_of(it for it in hits[term] if not it.weak) for term in terms},
        "wordspot, first five hits": {term: lines_of(hits[term][:5]) for term in terms},
    }
    print(f"\nDutch: {minutes:.0f} minutes, {len(terms)} rare words\n")
    print("| Search | Precision | Recall | F1 |\n|---|---|---|---|")
    for name, found in searches.items():
        n_right = sum(len(found[term] & said[term]) for term in terms)
        n_found, n_said = sum(map(len, found.values())), sum(len(said[term]) for term in terms)
        print(
            f"| {name} | {n_right / n_found:.2f} | {n_right / n_said:.2f} | {2 * n_right / (n_found + n_said):.2f} |"
        )


def _joined(folder):
    """Write each scene's lines as one recording. Returns their texts by recording, start and end."""
    folder.mkdir(exist_ok=True)
    lines = {}
    for scene, texts in list(scenes("nl").items())[::EVERY]:
        parts, start_s = [], 0.0
        for name, text in texts.items():
            if (path := FILLETS / f"sound/{scene}/nl/{name}.ogg").exists():
                parts.append(np.append(decode_audio(str(path), RATE), np.zeros(RATE // 2)))
                lines[scene, start_s - 0.25, (start_s := start_s + len(parts[-1]) / RATE) - 0.25] = text
        if parts and not (folder / f"{scene}.wav").exists():
            with wave.open(str(folder / f"{scene}.wav"), "wb") as file:
                file.setparams((1, 2, RATE, 0, "NONE", ""))
                file.writeframes((np.concatenate(parts).clip(-1, 1) * 32767).astype("<i2").tobytes())
    return lines
