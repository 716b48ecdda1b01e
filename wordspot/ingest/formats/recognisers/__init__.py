"""Readers of what speech recognisers write: timed words, often with confidences."""
