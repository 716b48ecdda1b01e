"""From the matches of terms to those of phrases, clusters and operators."""
