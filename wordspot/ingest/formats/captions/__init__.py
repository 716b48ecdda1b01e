"""Readers of captions and subtitles."""
