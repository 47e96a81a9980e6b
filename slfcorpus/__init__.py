"""Manage, search and convert linguistic corpora in the Selkie Language Format."""
