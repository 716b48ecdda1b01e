"""From timed words to passages: cut, laid out, pronounced and packed."""
