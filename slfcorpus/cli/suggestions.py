"""What to say when a form is not found."""

from collections.abc import Sequence

from slfcorpus.cli.output import say
from slfcorpus.corpus.language import Language
from slfcorpus.search.collation import near_forms


def suggest(languages: Sequence[Language], typed: str, ascii: bool) -> None:
    for language in languages:
        if near := near_forms(language, typed):
            names = ", ".join(form.stored if ascii else form for form in near)
            say(f"Near forms{f' in {language.id}' * (len(languages) > 1)}: {names}")
