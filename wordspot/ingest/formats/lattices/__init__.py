"""Readers of word and phone lattices."""
