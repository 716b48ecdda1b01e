"""Hearing recordings with a CTC acoustic model, and keeping what it heard with their passages."""
