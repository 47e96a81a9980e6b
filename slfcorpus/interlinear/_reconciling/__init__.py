"""Merging two versions of texts three ways: ours, theirs, and the base that both came from."""
