"""Items as bytes: block files, where they are kept, transactions and the cache."""
