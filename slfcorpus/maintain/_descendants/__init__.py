"""Merging two descendants of one corpus: ours, theirs, and the base that both came from."""
