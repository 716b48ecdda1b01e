import pytest

from wordspot.ingest import audio


@pytest.fixture(autouse=True)
def no_extras(monkeypatch):
    """So that no tape here can start a recogniser, or the download of its model."""
    monkeypatch.setattr(audio.options, "find_spec", lambda _: None)
