"""Readers of annotation tools' files, with their tiers and turns."""
