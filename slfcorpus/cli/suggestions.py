"""What to say when a form is not found."""

from collections.abc import Sequence

from slfcorpus.cli.output import say
from slfcorpus.corpus.language import Language
from slfcorpus.search.collation import near_forms
from slfcorpus.search.spellings import Match, forms_meant, phrase_words


def suggest(
    languages: Sequence[Language], typed: str, ascii: bool, match: Match = Match.same
) -> None:
    """Name forms like the one typed, or like the words of a phrase that occur nowhere."""
    for language in languages:
        words = phrase_words(language, typed)
        for word in words:
            meant = forms_meant(language, word, match)
            if len(words) > 1 and language.index.written_locations(meant):
                continue
            if near := near_forms(language, word, without=language.forms(meant)):
                names = ", ".join(form.stored if ascii else form for form in near)
                where = f" in {language.id}" * (len(languages) > 1) + f" to {word}" * (
                    len(words) > 1
                )
                say(f"Near forms{where}: {names}")
