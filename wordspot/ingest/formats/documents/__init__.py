"""Readers of typed transcripts, with a time now and then."""
