"""Checking, editing, respelling, merging and comparing corpora, and undoing a change."""
