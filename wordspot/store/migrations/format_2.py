"""From format 1 to format 2."""

from wordspot.store.interface import Contents


def migrated(contents: Contents) -> Contents:
    """The bytes of format 1 are valid as they are. To write them again gives them format 2's terms."""
    return contents
