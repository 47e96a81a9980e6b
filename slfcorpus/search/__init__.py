"""Concordances over a whole corpus, by form or by gloss, and entries with their use."""
