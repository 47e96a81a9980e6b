"""Entry > sense > detail, in Unicode; putting it into a lexicon and taking it out."""
