"""A phrase's spellings and sounds in one index."""
