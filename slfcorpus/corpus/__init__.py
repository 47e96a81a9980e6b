"""The objects of a corpus: languages, texts, lexicons, indexes and romanizations."""
