"""From cues and lattices to timed words: the best path, and the other guesses."""
