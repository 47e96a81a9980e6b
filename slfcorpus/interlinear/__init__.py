"""Text > phrase > word > morph, in Unicode; putting it into a corpus and taking it out."""
