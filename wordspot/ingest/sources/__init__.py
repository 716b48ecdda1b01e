"""Which files are which recording."""
