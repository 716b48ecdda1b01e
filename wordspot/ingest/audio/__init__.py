"""Recognising audio and video into ordinary transcript files. Importing this needs none of the extras."""

from wordspot.ingest.audio.folder import Recognised, is_output, recognised
from wordspot.ingest.audio.media import is_media
from wordspot.ingest.audio.options import RECOGNISERS, RecognitionOptions
from wordspot.ingest.audio.probing import Header, header, subtitles
from wordspot.ingest.audio.recognition import recognise_all, recognised_before

__all__ = [
    "RECOGNISERS",
    "Header",
    "Recognised",
    "RecognitionOptions",
    "header",
    "is_media",
    "is_output",
    "recognise_all",
    "recognised",
    "recognised_before",
    "subtitles",
]
