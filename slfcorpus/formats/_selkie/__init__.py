"""The `.cld` file of Selkie 0.26: a whole corpus as lines of keys and values."""

from slfcorpus.formats._selkie.reading import read, read_dictionaries, recognizes

__all__ = ["read", "read_dictionaries", "recognizes"]
