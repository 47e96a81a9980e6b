"""Taking into our texts and toc what they changed in theirs."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import PurePosixPath

from slfcorpus.corpus._pairing import Pairing
from slfcorpus.corpus._spread import Fields
from slfcorpus.corpus.documents import _dump_sentences, tokens_of
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.text import _LAST_ID
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import CycleError
from slfcorpus.formats.media_links import media_for
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._reconciling.fields import (
    CONFLICTING,
    RENUMBERED,
    TAKEN,
    Judge,
    block_of,
    fields_of,
    merged_order,
)
from slfcorpus.interlinear._reconciling.lines import Line
from slfcorpus.interlinear._reconciling.sentences import Versions
from slfcorpus.interlinear._reconciling.texts import Profile
from slfcorpus.interlinear._reconciling.words import Vocabulary
from slfcorpus.interlinear._renaming import Renaming
from slfcorpus.maintain._descendants.sides import Side
from slfcorpus.maintain.texts import renumber_text
from slfcorpus.store.blocks import Block
from slfcorpus.store.names import id_order

BASE, OURS, THEIRS = range(3)


@dataclass(eq=False)
class Trio:
    """One text: its ID in each of the `versions` that has it, and the `name` that it has now."""

    versions: list[str | None]
    name: str = ""
    is_gone: bool = False
    is_updated: bool = False


class Texts:
    """Merges the texts. `pairs` lead from the base's IDs to ours and to theirs."""

    def __init__(
        self, sides: tuple[Side, Side, Side], pairs: list[dict[str, str]], judge: Judge
    ) -> None:
        self._sides, self._judge, self._language = sides, judge, sides[OURS].language
        self.trios = [Trio([name, *(each.get(name) for each in pairs)]) for name in sides[BASE].toc]
        self._new = [
            [name for name in side.toc if name not in known]
            for side, known in zip(sides[1:], (set(p.values()) for p in pairs), strict=True)
        ]
        # The words must be read before the lexicon changes.
        self._changed = [trio for trio in self.trios if not self._are_copies(trio)]
        for trio in self._changed:
            for side, name in zip(sides, trio.versions, strict=True):
                side.lines(name or "")
        for side, names in zip(sides[1:], self._new, strict=True):
            list(map(side.lines, names))

    def _are_copies(self, trio: Trio) -> bool:
        base, *others = trio.versions
        return all(
            base and name and side.is_copy(name, self._sides[BASE], base)
            for side, name in zip(self._sides[1:], others, strict=True)
        )

    def merge(self, renamings: list[Renaming]) -> None:
        self._renamings = renamings
        self._changed += (added := self._additions())
        self.trios += added
        self._name()
        for trio in self.trios:
            self._settle_removal(trio)
        self._merge_sentences()
        self._merge_toc()

    def _blocks(self, trio: Trio, side: int) -> list[Block]:
        blocks = self._sides[side].blocks.get(trio.versions[side] or "", [])
        return list(map(self._renamings[side].sentence, blocks))

    def _profile(self, trio: Trio, side: int) -> Profile:
        own, name = self._sides[side], trio.versions[side] or ""
        said = [(tuple(tokens_of(block)), block.get("g")) for block in self._blocks(trio, side)]
        entry = own.toc[name]
        identity = own.profiles[name].guid or entry.get(keys.CONTENT) or entry.get(keys.DIGEST)
        return Profile(name, repr(entry.get("ti")), identity, lambda: said)

    def _additions(self) -> list[Trio]:
        """Return the texts that are not in the base. Two are one if both sides added the same."""
        ours = [Trio([None, name, None]) for name in self._new[0]]
        theirs = [Trio([None, None, name]) for name in sorted(self._new[1], key=id_order)]
        profiles = [
            [self._profile(t, side) for t in own] for own, side in ((ours, OURS), (theirs, THEIRS))
        ]
        pairing = Pairing(*profiles).by(lambda text: text.guid)
        keys_of = {
            profile: _told(self._said(trio, side))
            for side, own, trios in zip((OURS, THEIRS), profiles, (ours, theirs), strict=True)
            for profile, trio in zip(own, trios, strict=True)
        }

        def is_one(own: Profile, other: Profile) -> bool:
            """Two sessions may have one title and nearly the same words, so nothing may clash."""
            shorter, longer = sorted(({w for w, _ in e.sentences} for e in (own, other)), key=len)
            mine, yours = keys_of[own], keys_of[other]
            return shorter <= longer and all(yours.get(k, v) == v for k, v in mine.items())

        pairing.by(
            lambda t: t.sentences and (t.sentences, frozenset(keys_of[t].items())), repeated=True
        )
        pairing.by_likeness(
            lambda t: [(t.title, words) for words, _ in t.sentences], 0.6, fits=is_one
        )
        own_profiles = set(profiles[0])
        known = {t.versions[THEIRS]: t.versions[OURS] for t in self.trios}

        def grouping(text: Profile) -> Hashable:
            is_ours = text in own_profiles
            children = self._sides[OURS if is_ours else THEIRS].children(text.name)
            own = frozenset(children if is_ours else map(known.get, children))
            return not text.sentences and (text.title, own)

        # An aggregate is known by its children, so each round pairs one more level.
        paired = -1
        while paired < (paired := len(pairing.sources)):
            known |= {profiles[1][j].name: profiles[0][i].name for j, i in pairing.sources.items()}
            pairing.by(grouping, repeated=True)
        for now, was in pairing.sources.items():
            ours[was].versions[THEIRS] = theirs[now].versions[THEIRS]
        return [*ours, *(theirs[position] for position in pairing.new)]

    def _name(self) -> None:
        """Give each text its ID: ours, else theirs if no text here has or has had it."""
        language, judge, (base, ours, _) = self._language, self._judge, self._sides
        taken = {name.lower() for name in [*base.toc, *ours.toc]}
        last = language.metadata.get(_LAST_ID, "0")
        highest = max(int(side.language.txt.next_id()) for side in self._sides)
        numbers = map(str, count(highest))

        def is_free(name: str) -> bool:
            return name.lower() not in taken and not id_order(name) <= id_order(last)

        for trio in self.trios:
            was, own, other = trio.versions
            if own and other and was == own != other and is_free(other) and not judge.is_blind:
                trio.name = renumber_text(language.txt[own], other).id
                judge.notes.append((TAKEN, f"took its new ID; it was text {own}"))
            elif own or not other:
                trio.name = own or ""
                if was and other not in (None, was, own) and not judge.is_blind:
                    judge.notes.append(
                        (CONFLICTING, f"{judge.other} calls it {other}; our ID stays")
                    )
            elif is_free(other) or (other == was and other not in ours.toc):
                trio.name = other
            else:
                trio.name = next(numbers)
                if not was:
                    judge.notes.append((RENUMBERED, f"it is text {other} in {judge.other}"))
            taken.add(trio.name.lower())
            judge.report(f"text {trio.name}")

    def _said(self, trio: Trio, side: int) -> Fields:
        name = trio.versions[side]
        return fields_of(self._sides[side].toc[name], ("id", "ch")) if name else {}

    def _settle_removal(self, trio: Trio) -> None:
        """Decide about a text that one side removed, unless its sentences were only moved."""
        judge, (was, own, other) = self._judge, trio.versions
        base, _, theirs = self._sides
        if (
            was
            and other
            and base.blocks.get(was)
            and not theirs.blocks.get(other)
            and not theirs.children(other)
        ):
            judge.notes.append(
                ("missing-text", f"its file is missing or empty in {judge.other}; ours stays")
            )
            judge.report(f"text {trio.name}")
            self._changed.remove(trio)
        if not was or (own and other):
            return
        if judge.is_blind:
            trio.versions = [None, own, None]
            return
        remover, keeper = (THEIRS, OURS) if own else (OURS, THEIRS)
        said = {p for p in self._said(trio, keeper).items() if not p[0].startswith(keys.IMPORT)}
        trio.is_gone = True
        is_edited = (own or other) and self._blocks(trio, keeper) != self._blocks(trio, BASE)
        if is_edited and said <= self._said(trio, BASE).items():
            profile = self._profile(trio, BASE)
            others = (self._profile(t, remover) for t in self._changed if t.versions[remover])
            if any(
                len(profile.features & each.features) * 2 > len(profile.features) for each in others
            ):
                return
        if is_edited or not said <= self._said(trio, BASE).items():
            trio.is_gone = not judge.keeps_removed("theirs" if own else "ours")
        elif own:
            judge.notes.append((TAKEN, f"removed, as in {judge.other}"))
        judge.report(f"text {trio.name}")
        if trio.is_gone:
            self._changed = [each for each in self._changed if each is not trio]
        else:
            trio.versions[BASE] = None

    def _merge_sentences(self) -> None:
        store, lang = self._language.store, self._language.id
        trios = {trio.name: trio for trio in self._changed if trio.name}
        versions: list[dict[str, list[Line]]] = [{}, {}, {}]
        judges: dict[str, Judge] = {}
        for name, trio in trios.items():
            for side, texts in enumerate(versions):
                lines = self._sides[side].lines(trio.versions[side] or "")
                blocks = self._blocks(trio, side)
                texts[name] = [Line(b, old.words) for b, old in zip(blocks, lines, strict=True)]
            judges[name] = self._judge_of(trio, store.label(f"{lang}/txt/{name}"))
            if judges[name].is_blind:
                versions[BASE][name] = versions[OURS][name]
        for name, rows in (
            Versions(versions[BASE], versions[OURS], versions[THEIRS], judges)
            .merge(Vocabulary())
            .items()
        ):
            trio, blocks = trios[name], [row.block() for row in rows]
            trio.is_gone &= not blocks
            is_new = not trio.versions[OURS] and trio.versions[THEIRS] in self._sides[THEIRS].blocks
            if is_new or blocks != [line.block for line in versions[OURS][name]]:
                store.write(f"{lang}/txt/{name}", _dump_sentences(blocks))
                trio.is_updated = True

    def _judge_of(self, trio: Trio, file: str) -> Judge:
        was, own, other = trio.versions
        judge = self._judge.about(file)
        return judge.blind(judge.prefer) if own and other and not was else judge

    def _merge_toc(self) -> None:
        language, sides = self._language, self._sides
        toc = language.store.edit(language.toc.item, parse_toc)
        for trio in self.trios:
            if trio.is_gone and trio.name in language.txt:
                del language.txt[trio.name]
        names = [{t.versions[s]: t for t in self.trios if t.versions[s]} for s in range(3)]
        living = [trio for trio in self.trios if trio.name and not trio.is_gone]
        before = {trio: toc.get(trio.name, Block()).get("ch") for trio in living}
        for trio in living:
            judge = self._judge_of(trio, language.store.label(language.toc.item))
            _, own, other = trio.versions
            base, ours, theirs = (self._said(trio, side) for side in range(3))
            for key in MEDIA_KEYS if other else ():
                if theirs.get(key) not in (None, base.get(key), ours.get(key)):
                    theirs[key] = media_for(sides[THEIRS].language.txt[other or ""], key, language)
            fields = ours if own else theirs
            if own and other:
                fields = judge.fields(ours if judge.is_blind else base, ours, theirs)
                files = (side.get(keys.BACK, "").split() for side in (base, ours, theirs))
                fields[keys.BACK] = " ".join(merged_order(*files)[0])
            lists = [
                [names[s][c] for c in sides[s].children(name) if c in names[s]] if name else []
                for s, name in enumerate(trio.versions)
            ]
            children = list(_children(lists, judge.is_blind or not (own and other)))
            if children and language.store.stamp(item := f"{language.id}/txt/{trio.name}"):
                if language.txt[trio.name].blocks():
                    judge.notes.append(
                        (
                            CONFLICTING,
                            "it has both sentences and children now; the children are outside it",
                        )
                    )
                    children = []
                else:
                    language.store.write(item, None)
            entry = block_of(trio.name, fields)
            entry.put(keys.BACK, fields.get(keys.BACK) or None)
            entry.put("ch", " ".join(children))
            old = toc.get(trio.name)
            if own and entry.get("ch") != before[trio]:
                judge.notes.append((TAKEN, f"its children are now {entry.get('ch') or 'none'}"))
            if old is None or dict(entry) != dict(old):
                toc[trio.name], trio.is_updated = entry, True
            judge.report(f"text {trio.name}", old.line if old else None)
        self._name_double_moves(names)
        try:
            language.toc.descendants(list(toc))
        except CycleError as error:
            for trio in living:
                toc[trio.name].put("ch", before[trio])
            message = (
                f"their grouping and ours make the cycle {' -> '.join(error.cycle)}; ours stays"
            )
            self._judge.notes.append((CONFLICTING, message))
            self._judge.report("the toc")

    def _name_double_moves(self, names: list[dict[str | None, Trio]]) -> None:
        parents: list[dict[Trio, set[Trio]]] = [{}, {}, {}]
        for side, trios, found in zip(self._sides, names, parents, strict=True):
            for name, trio in trios.items():
                for child in filter(None, map(trios.get, side.children(name or ""))):
                    found.setdefault(child, set()).add(trio)
        for trio in (each for each in parents[OURS] if each in parents[THEIRS]):
            was, mine, yours = (each.get(trio, set()) for each in parents)
            if mine - was - yours and yours - was - mine:
                message = f"it was moved into one text here and into another in {self._judge.other}"
                self._judge.notes.append((CONFLICTING, message + "; it is in both"))
                self._judge.report(f"text {trio.name}")


def _told(fields: Fields) -> Fields:
    """Return what a person has said of a text, with recordings by their names alone."""
    own = {key: value for key, value in fields.items() if not key.startswith(keys.IMPORT)}
    return own | {key: PurePosixPath(own[key]).name for key in MEDIA_KEYS if key in own}


def _children(lists: list[list[Trio]], keeps: bool) -> Iterator[str]:
    """Yield an aggregate's children, but for those that either side took out, unless it `keeps`."""
    base, ours, theirs = lists
    for child in merged_order([] if keeps else base, ours, theirs)[0]:
        is_out = not keeps and child in base and not (child in ours and child in theirs)
        if not (child.is_gone or is_out):
            yield child.name
