"""Taking the last change back."""

from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import parse_langs
from slfcorpus.errors import ConflictError, FormatError, NotFoundError, SlfError
from slfcorpus.store.history import History, Record, Stack
from slfcorpus.store.journal import digest


class Reverted(NamedTuple):
    """The change that `undo` took back or `redo` made again.

    Attributes:
        description: What the change was, such as the command that made it.
        time: When it was made or last undone or redone, in seconds since 1970.
        items: The names of the items that were restored, such as `deu/txt/2`.
    """

    description: str
    time: float
    items: list[str]


def undo(corpus: Corpus, force: bool = False) -> Reverted:
    """Take back the last change, and return a `Reverted` that describes it.

    Raise `NotFoundError` if there is none, and `ConflictError` if one of its files has changed
    since. If another file, edited later, would then read differently, `force` is needed.
    """
    return _revert(corpus, "undo", force)


def redo(corpus: Corpus, force: bool = False) -> Reverted:
    """Make the last undone change again, and return a `Reverted`.

    Errors and `force` are as for `undo`.
    """
    return _revert(corpus, "redo", force)


def _revert(corpus: Corpus, stack: Stack, force: bool) -> Reverted:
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
        later = {} if force else _later_readings(corpus, record)
        for name, data in record.before.items():
            store.write(name, data)
        for gone in listed - _languages(corpus, listed):
            if not store.stamps(f"{gone}/txt"):
                store.write(f"{gone}/index", None)
        for item, forms in later.items():
            _check_readings(corpus, item, forms, stack)
        store.reverting = record
        return Reverted(record.description, record.time, list(record.before))


def _later_readings(corpus: Corpus, record: Record) -> dict[str, list[Form]]:
    """Return the forms in each text or lexicon that was edited after the recorded change.

    They may use a romanization key or a sense that reverting would remove.
    """
    store, since = corpus.store, record.path.stat().st_mtime_ns
    found: dict[str, list[Form]] = {}
    for item in store.names() if any("/txt/" not in name for name in record.before) else ():
        lang, _, name = item.partition("/")
        if item not in record.before and (corpus.path / item).stat().st_mtime_ns >= since:
            with suppress(SlfError):
                if name == "lexicon":
                    found[item] = corpus[lang].forms(corpus[lang].lexicon.table())
                elif name.startswith("txt/"):
                    found[item] = [form for each in corpus[lang].txt[name[4:]] for form in each]
    return found


def _check_readings(corpus: Corpus, item: str, forms: list[Form], stack: Stack) -> None:
    lang, now = item.partition("/")[0], forms
    with suppress(FormatError):
        now = corpus[lang].forms(form.stored for form in forms) if lang in corpus else []
    for old, new in zip_longest(forms, now):
        if new is None or old.text != new.text:
            fate = f"read as '{new.text}'" if new else "be in no language"
            raise ConflictError(
                f"this file was edited later, and its '{old.text}' would {fate}",
                corpus.store.label(item),
                remedy=f"Make the correction by hand, or {stack} anyway with --force.",
            )


def _languages(corpus: Corpus, otherwise: set[str] | None = None) -> set[str]:
    """Return the language IDs in `langs`, or `otherwise` if it cannot be parsed.

    The store's parser is bypassed, since the store would then write `langs` in its own layout.
    """
    try:
        return set(parse_langs(corpus.store.read("langs") or b"", "langs"))
    except FormatError:
        return otherwise or set()
