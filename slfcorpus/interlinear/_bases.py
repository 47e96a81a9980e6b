"""Which kept version of a text the changes in a file were made to."""

import os
from collections import Counter
from dataclasses import dataclass, field

from slfcorpus.corpus.language import Language
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._sketch import Sketch
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.model import Text
from slfcorpus.interlinear.parts import Parts
from slfcorpus.store._kept import Kept
from slfcorpus.store.blocks import Block

# Of how many files besides its source a text remembers the last version
_MOST_RETURNS = 8


@dataclass
class Arrival:
    """A text from the source `file`, to be stored under the ID `name` with the keys `origin`.

    `children` has an aggregate's children, and whether each is new to it. A text that comes back
    in an edited export has that as `export`; `is_blind` says that it had to be made again. The
    versions of one person's edited file have the same `series`, and `content` is the digest of
    this one's bytes, which options do not change.
    """

    name: str
    text: Text
    origin: Block
    file: str | None
    is_new: bool = False
    children: list[tuple[str, bool]] = field(default_factory=list)
    export: Text | None = None
    is_blind: bool = False
    series: str = ""
    content: str = ""

    @property
    def back(self) -> str | None:
        """The digest of the file, if that is not the text's source."""
        return self.origin.get(keys.BACK)


def source_key(entry: Block) -> str:
    """Return the name of the kept copy of what a text's source last said."""
    return entry.get(keys.CONTENT) or entry.get(keys.DIGEST) or ""


def returns(entry: Block) -> list[str]:
    """Return the digests of the other files that a text was updated from, the latest first.

    Its source is among them if that was imported again after one of them.
    """
    return (entry.get(keys.BACK) or "").split()


def parts_key(digest: str | None) -> str:
    """Return the name of the kept list of the digests of a source's texts."""
    return f"parts {digest}"


def back_key(name: str, digest: str) -> str:
    return f"{digest} {name}"


def stored_bare(entry: Block) -> Bare:
    return Bare.parse(entry.get(keys.BARE) or "")


def last_of_series(kept: Kept, name: str, entry: Block, series: str) -> tuple[str, Sketch] | None:
    """Return the digest and the sketch of the last file of a series that updated a text."""
    found = ((each, Sketch.parse(kept.get(back_key(name, each)))) for each in returns(entry))
    return next(((each, own) for each, own in found if own and own.series == series), None)


def with_return(entry: Block, digest: str, superseded: str | None) -> str:
    """Return the value of `import.back` after another file has updated a text."""
    earlier = (each for each in returns(entry) if each not in (digest, superseded))
    return " ".join([digest, *earlier][:_MOST_RETURNS]).strip()


def is_sequel(first: Sketch, last: Sketch, now: Sketch, path: str) -> bool:
    """Return whether `now` was made from `last`, rather than by someone else from `first`.

    It must undo none of the changes of `last`; if it is the same file, not all of them.
    """
    was, then, present = (
        {line for block in [each.toc, *each.sentences] for line in block}
        for each in (first, last, now)
    )
    lost, gained = (Counter(key for key, _ in e) for e in (then - was - present, present - then))
    undoes = (was - then) & present or lost - gained
    is_read_again = last.content == now.content != ""
    return is_read_again or not undoes or (last.path == path and bool((then - was) & present))


def absolute(path: str | None) -> str:
    return os.path.abspath(path).encode(errors="replace").decode() if path else ""


def remember(language: Language, name: str, text: Text, path: str) -> None:
    """Keep sketches of a source that is as it was imported, if they are missing, as in a clone."""
    kept, toc = Kept(language.store, language.id), language.toc.table()
    if name not in toc or Sketch.parse(kept.get(source_key(toc[name]))):
        return
    parts = Parts(language, text, [toc[name].get(keys.DIGEST)], [])
    own = [(parts.former(each), each) for each in text.walk() if parts.is_unchanged(each)]
    for entry, each in [(toc[n], each) for n, each in [*own, (name, text)] if n]:
        sketch = Sketch.of(each, stored_bare(entry), language.orthography.punctuation)
        sketch.path = absolute(path)
        kept.put(source_key(entry), sketch.dump())
