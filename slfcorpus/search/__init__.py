"""Concordances, queries, full-text search and counts."""
