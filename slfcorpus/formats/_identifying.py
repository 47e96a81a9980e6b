"""Finding the stored text that an imported one is a version of, whatever its file is called."""

import os
import re
from collections.abc import Collection, Iterator, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from slfcorpus.corpus._pairing import likeness
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.records import read_value
from slfcorpus.formats import _returning
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._bases import source_key
from slfcorpus.interlinear._reconciling.lines import GUID
from slfcorpus.interlinear._reconciling.texts import Profile, pair_texts
from slfcorpus.interlinear._sketch import Sketch
from slfcorpus.interlinear.model import SPEAKER, Text
from slfcorpus.store._kept import Kept

# How much of an export the text that it names must have; and any other, if that one has less.
_NAMED, _UNNAMED = 0.2, 0.6
# How many of its sentences a file must have in common with a text to be its file renamed
_RENAMED = 0.8


class Original(NamedTuple):
    """The stored text `name` that an export was made of, and the `export` as it was written.

    `is_blind` says that the export is not kept, and had to be made of the text as it is now.
    """

    name: str
    export: Text | None = None
    is_blind: bool = False
    stamp: str = ""


def file_of(origin: str) -> tuple[str, str]:
    """Return the folder and the name in an origin such as `texts/all.txt #2`."""
    folder, _, name = re.sub(r" #\d+$", "", origin).rpartition("/")
    return folder, name


class Identities:
    """The texts that a language had before an import. Each is claimed at most once."""

    def __init__(self, language: Language) -> None:
        self._language, self._toc = language, dict(language.toc.table())
        self._claimed: set[str] = set()
        self._files = {
            name: file_of(read_value(file))
            for name, entry in self._toc.items()
            if (file := entry.get(keys.FILE))
        }
        self._by_file: dict[str, list[str]] = {}
        for name, (_, file) in self._files.items():
            self._by_file.setdefault(file, []).append(name)
        self._profiles: dict[str, Profile] = {}

    def claim(self, name: str) -> None:
        self._claimed.add(name)

    def _profile(self, name: str) -> Profile:
        if name not in self._profiles:
            self._profiles[name] = Profile.of_stored(self._language.txt[name])
        return self._profiles[name]

    def versions(
        self, texts: Sequence[Text], path: Path, origin: str, to_come: Collection[str]
    ) -> dict[int, str]:
        """Return, by position, the earlier import of each text of one file.

        That is a text from a file of the same name. One from another folder must have its title or
        its sentences, and must not be among the files `to_come`.
        """
        folder, file = file_of(origin)
        names = [name for name in self._by_file.get(file, ()) if name not in self._claimed]
        here = [name for name in names if self._files[name][0] == folder]
        others = [n for n in names if n not in here and "/".join(self._files[n]) not in to_come]
        here = [n for n in here if len(texts) > 1 or not self._is_namesake(n, texts[0], path)]
        others = [n for n in others if not all(self._is_another_session(n, t) for t in texts)]
        found: dict[int, str] = {}
        for olds in (here, others):
            left = [position for position in range(len(texts)) if position not in found]
            if olds is here and len(olds) == len(texts) == 1:
                found[0] = olds[0]
            elif olds and left:
                profiles = [Profile.of_model(texts[position]) for position in left]
                pairs = pair_texts(list(map(self._profile, olds)), profiles, len(texts) == 1)
                found.update({left[now]: olds[was] for now, was in pairs.items()})
        self._claimed.update(found.values())
        return found

    def _is_another_session(self, name: str, text: Text) -> bool:
        """Return whether a text has another recording or other speakers than the stored one.

        Two speakers' answers to one word list may be alike in all else.
        """
        stored = self._language.txt[name].walk()
        linked = (each.media(key) for each in stored for key in MEDIA_KEYS)
        given = (media for each in text.walk() for media in each.media.values())
        ours, theirs = (
            {PurePosixPath(m.pathname).stem for m in own if m} for own in (linked, given)
        )
        if not (ours and theirs):
            ours = {read_value(b.get(SPEAKER) or "") for t in stored for b in t.blocks()} - {""}
            theirs = {p.items.get(SPEAKER) or "" for t in text.walk() for p in t.phrases} - {""}
        return bool(ours and theirs) and ours.isdisjoint(theirs)

    def _is_namesake(self, name: str, text: Text, path: Path) -> bool:
        """Return whether a file has a text's folder and file name, but is plainly another's."""
        stored = self._profile(name)
        is_alike = stored.shares(Profile.of_model(text)) >= _NAMED
        if is_alike and not self._is_another_session(name, text):
            return False
        kept = Kept(self._language.store, self._language.id).get(source_key(self._toc[name]))
        former = sketch.path if (sketch := Sketch.parse(kept)) else ""
        return os.path.isfile(former) and not path.samefile(former)

    def renamed(self, text: Text, path: Path, format: str, to_come: Collection[str]) -> str | None:
        """Return the text that has nearly all of these sentences, if its own file is gone."""
        own, folder = Profile.of_model(text), Path(os.path.abspath(path)).parent
        for name, (home, file) in self._files.items():
            entry, stored = self._toc[name], self._language.txt[name]
            if (
                name not in self._claimed
                and entry.get(keys.IMPORT + "format") == format
                and (home == folder.name or stored.title == text.title is not None)
                and f"{home}/{file}" not in to_come
                and not any(map(os.path.exists, [folder / file, folder.parent / home / file]))
                and likeness(frozenset(own.sentences), frozenset(self._profile(name).sentences))
                >= _RENAMED
                and not self._is_another_session(name, text)
            ):
                self.claim(name)
                return name
        return None

    @cached_property
    def _by_guid(self) -> dict[str | None, list[str]]:
        found: dict[str | None, list[str]] = {}
        for name, entry in self._toc.items():
            if entry.get(GUID) and not entry.get("ch"):
                found.setdefault(entry.get(GUID), []).append(name)
        return found

    def by_guid(self, text: Text, origin: str, digest: str) -> Original | None:
        """Return the text with this one's FieldWorks GUID, unless it came from this very file."""
        names = self._by_guid.get(text.items.get(GUID) or "", [])
        wholes = {digest} | {
            self._toc[name].get(keys.DIGEST) for name in self._by_file.get(file_of(origin)[1], ())
        }
        is_own = any(
            self._toc[n].get(k) in wholes for n in names for k in (keys.DIGEST, keys.WITHIN)
        )
        return Original(names[0]) if names and not is_own else None

    def by_stamp(self, text: Text, stamp: str, format: str, path: Path) -> Original | None:
        """Return the text that an export was made of, even if it has been given another ID."""
        language = self._language
        export = _returning.kept_export(language, stamp, format, path)
        names = [each.id for each in language.txt.simple() if each.id in self._toc]
        source = _returning.exported_source(language, stamp)
        name = next(self._alike(export or text, stamp, source, names, bool(export)), None)
        name = name or self._renumbered(text, stamp, format, path)
        is_own = name and (
            stamp.startswith(_returning.id_mark(name)) or source == source_key(self._toc[name])
        )
        if name is None or (export and is_own):
            return Original(name, export, False, stamp) if name else None
        export, present = _returning.present_export(language.txt[name], format, path)
        return Original(name, export, not _returning.is_same_content(present, stamp), stamp)

    def _renumbered(self, text: Text, stamp: str, format: str, path: Path) -> str | None:
        """Return the text whose export would have this stamp but for its ID, as after a merge."""
        titled = (t.id for t in self._language.txt.simple() if text.title and t.title == text.title)
        for name in filter(self._toc.__contains__, [self.resembling(text) or "", *titled]):
            present = _returning.present_export(self._language.txt[name], format, path)[1]
            if _returning.is_same_content(present, stamp):
                return name
        return None

    def resembling(self, text: Text) -> str | None:
        """Return the stored text that is most like this one, if it is much like it."""
        own, names = Profile.of_model(text), (n for n, e in self._toc.items() if not e.get("ch"))
        scores = {name: likeness(own.features, self._profile(name).features) for name in names}
        alike = (name for name in scores if scores[name] >= _UNNAMED)
        fitting = (name for name in alike if not self._is_another_session(name, text))
        return max(fitting, key=scores.__getitem__, default=None)

    def _alike(
        self, text: Text, stamp: str, source: str | None, names: list[str], is_ours: bool
    ) -> Iterator[str]:
        """Yield the texts that an export may be of, the likeliest first. IDs change in a merge."""
        own = Profile.of_model(text)
        named = [name for name in names if stamp.startswith(_returning.id_mark(name))]
        yield from (
            name for name in [*named, *names] if source and source_key(self._toc[name]) == source
        )
        fitting = [name for name in named if not self._is_another_session(name, text)]
        # Another corpus's export must not be taken for a text that only resembles it.
        rivals = names if is_ours or fitting != named else []
        scores = {name: likeness(own.features, self._profile(name).features) for name in rivals}
        for name in sorted(scores, key=lambda name: (-scores[name], name not in named)):
            if scores[name] >= _UNNAMED and not self._is_another_session(name, text):
                yield name
        for name in fitting:
            is_alike = own.shares(self._profile(name)) >= _NAMED
            if is_alike or (is_ours and self._may_have_become(own, name)):
                yield name

    def _may_have_become(self, export: Profile, name: str) -> bool:
        """Return whether a text may be an export's although their words differ, as if respelled.

        After an undo, another text may have its ID.
        """
        title = self._language.txt[name].title
        was, now = ([len(words) for words, _ in e.sentences] for e in (export, self._profile(name)))
        if title and export.title == title:
            return True
        return SequenceMatcher(None, was, now, autojunk=False).ratio() > 0.8 or not (was or title)
