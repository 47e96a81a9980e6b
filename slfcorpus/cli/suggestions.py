"""What to say when a form is not found."""

from collections.abc import Collection, Sequence

from slfcorpus.cli.output import say
from slfcorpus.corpus.language import Language
from slfcorpus.search.collation import near_forms


def suggest(
    languages: Sequence[Language], typed: str, ascii: bool, without: Collection[str] = ()
) -> None:
    for language in languages:
        if near := near_forms(language, typed, without=without):
            names = ", ".join(form.stored if ascii else form for form in near)
            say(f"Near forms{f' in {language.id}' * (len(languages) > 1)}: {names}")
