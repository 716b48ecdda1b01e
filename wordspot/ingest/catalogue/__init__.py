"""From sheets of metadata to descriptions of recordings."""
