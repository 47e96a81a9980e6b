"""Taking the last change back."""

from typing import NamedTuple

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import parse_langs
from slfcorpus.errors import ConflictError, FormatError, NotFoundError
from slfcorpus.store.history import History, Stack
from slfcorpus.store.journal import digest


class Reverted(NamedTuple):
    """What the change was, when it was made (in seconds since 1970), and its items."""

    description: str
    time: float
    items: list[str]


def undo(corpus: Corpus) -> Reverted:
    """Revert the last change, unless one of its files has been changed since."""
    return _revert(corpus, "undo")


def redo(corpus: Corpus) -> Reverted:
    """Make the change that was last undone again."""
    return _revert(corpus, "redo")


def _revert(corpus: Corpus, stack: Stack) -> Reverted:
    store = corpus.store
    with corpus.transaction():
        if store.changed:
            raise ConflictError(f"{stack} must be the first change of its transaction")
        record = History(corpus.path).last(stack)
        if record is None:
            raise NotFoundError(f"there is nothing to {stack}", str(corpus.path))
        for name, expected in record.after.items():
            if not name.endswith("/index") and digest(store.read(name)) != expected:
                raise ConflictError(
                    f"this file has been changed since `{record.description}`, so nothing "
                    f"was {stack}ne",
                    store.label(name),
                    remedy="Take that edit back first, or make the correction by hand.",
                )
        listed = _languages(corpus)
        for name, data in record.before.items():
            store.write(name, data)
        for gone in listed - _languages(corpus, listed):
            if not store.stamps(f"{gone}/txt"):
                store.write(f"{gone}/index", None)
        store.reverting = record
        return Reverted(record.description, record.time, list(record.before))


def _languages(corpus: Corpus, otherwise: set[str] | None = None) -> set[str]:
    """Parsed apart from the store, which would then write `langs` in its own layout."""
    try:
        return set(parse_langs(corpus.store.read("langs") or b"", "langs"))
    except FormatError:
        return otherwise or set()
