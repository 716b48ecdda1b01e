"""Timed words and cues in a layout that no reader knows, found by their shape in JSON, tables and HTML."""
