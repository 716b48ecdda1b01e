"""AssemblyAI's JSON. It looks like Whisper's, but its times are milliseconds."""

from wordspot.ingest.formats.json_values import at
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.shapes.in_json import read_as, shape_in

_OWN_KEYS = ("audio_url", "audio_duration", "acoustic_model")


def _recognise(source: Source) -> Richness | None:
    document = source.json
    if at(document, "audio_url") and document.get("status") in ("error", "queued", "processing"):
        cause = f'the job has no transcript: its status is "{document["status"]}"'
        raise source.error(None, cause, "Fetch it when it has completed.")
    if not isinstance(at(document, "words"), list) or not any(key in document for key in _OWN_KEYS):
        return None
    return Richness.CONFIDENCES if document["words"] == [] or source.view(shape_in) else None


READER = Reader("assemblyai", _recognise, lambda source: read_as(source, "assemblyai", usual_s=0.001))
