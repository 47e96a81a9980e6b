"""The one way into a corpus."""

from collections.abc import Mapping, Sequence

from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._writing import TextWriter
from slfcorpus.interlinear.model import Text


def store_texts(language: Language, texts: Sequence[Text]) -> list[str]:
    """Add texts to a language in one transaction, and return their IDs."""
    with language.corpus.transaction():
        writer = Writer(language, texts)
        return [writer.store(text) for text in texts]


class Writer(TextWriter):
    """Stores texts one at a time, within a transaction."""

    def store(
        self, text: Text, replacing: str | None = None, origin: Mapping[str, str] | None = None
    ) -> str:
        """Store a text as new, or as the next version of one, and return its ID."""
        name = self.plan(text, replacing, origin)
        self.flush()
        self.finish()
        return name
