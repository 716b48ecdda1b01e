"""Readers of the records that archives keep of an interview, which describe it too."""
