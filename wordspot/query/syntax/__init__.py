"""From typed text to phrases and their operators."""
