"""Giving each sentence an annotation on its speaker's tier, and its keys theirs."""

from slfcorpus.formats.eaf._restoring.cells import Cells, put
from slfcorpus.formats.eaf._restoring.comparing import facts, paired
from slfcorpus.formats.eaf._restoring.levels import SENTENCE, WORD, Levels, is_free
from slfcorpus.formats.eaf._restoring.slots import span
from slfcorpus.formats.eaf._restoring.words import WordPatcher
from slfcorpus.formats.eaf.reading import Reading
from slfcorpus.formats.eaf.roles import Role
from slfcorpus.formats.eaf.schedule import Stretch, schedule
from slfcorpus.formats.eaf.tiers import TIME_SUBDIVISION, Annotation, Tier
from slfcorpus.formats.eaf.writing import _ON_PHRASES, _roles
from slfcorpus.interlinear.model import PARAGRAPH, SPEAKER, Item, Phrase


def _times(phrase: Phrase) -> tuple[float | None, float | None]:
    return phrase.start, phrase.end


def _is_sequence(tier: Tier) -> bool:
    """Return whether a tier's sentences just follow each other within paragraphs."""
    return not tier.aligned or tier.constraint == TIME_SUBDIVISION


class SentencePatcher:
    def __init__(self, reading: Reading, levels: Levels, left_out: set[str]) -> None:
        self._reading, self._levels, self._editor = reading, levels, levels.editor
        self._words, self._left_out = WordPatcher(reading, levels), left_out

    def patch(self, phrases: list[Phrase]) -> None:
        old, origins = self._reading.text.phrases, self._reading.sentences.origins
        sources = paired(old, phrases)
        homes = {n: origins[source] for n, source in sources.items()}
        still = {n for n, source in sources.items() if _times(old[source]) == _times(phrases[n])}
        stretches = self._schedule(phrases, {n: homes[n] for n in still})
        # Room is made first, so that no sentence has to avoid one that is going to move.
        for source in sorted(set(range(len(old))) - set(sources.values())):
            self._remove(origins[source])
        for n in sorted(homes.keys() - still):
            self._time(homes[n], phrases[n], stretches[n])
        fitting = set(still)
        for n, home in ((n, homes[n]) for n in sorted(homes.keys() - still)):
            if _is_sequence(home.tier) or is_free(home.tier, span(home), home):
                self._enclose(home)
                fitting.add(n)
        previous: dict[Tier, Annotation] = {}
        for n, (new, stretch) in enumerate(zip(phrases, stretches, strict=True)):
            was = old[sources[n]] if n in sources else Phrase()
            if n not in still or facts(was) != facts(new):
                tier = self._tier(new, stretch, homes.get(n), was, n in fitting)
                if n in homes and tier is not homes[n].tier:
                    self._remove(homes.pop(n))
                if n not in homes:
                    homes[n], was = self._add(tier, stretch, previous.get(tier), new), Phrase()
                    self._time(homes[n], new, stretch)
                    self._enclose(homes[n])
                self._content(homes[n], was, new)
            previous[homes[n].tier] = homes[n]

    def _schedule(self, phrases: list[Phrase], staying: dict[int, Annotation]) -> list[Stretch]:
        """Return each phrase's milliseconds. Untimed ones go between those that stay in place."""
        timed, lost = list(phrases), set[str]()
        for n, (start, end) in ((n, span(each)) for n, each in staying.items()):
            timed[n] = Phrase(start=round(start, 3), end=round(end, 3))
        stretches = schedule(timed, lost)
        self._left_out.update(lost & {"fractions of milliseconds"})
        for n in reversed(range(len(phrases) - 1)):
            (start, end, invented), latest = stretches[n], stretches[n + 1].start - 1
            # Where there is no gap, it would be read after the sentence that it is to precede.
            if invented.partition("-")[0] and start > latest >= 0:
                made_up = "" if invented.endswith("-") else latest + 1
                stretches[n] = Stretch(latest, int(made_up or end), f"{latest}-{made_up}")
        return stretches

    def _tier(
        self, new: Phrase, stretch: Stretch, home: Annotation | None, old: Phrase, fits: bool
    ) -> Tier:
        """Return a tier of the phrase's speaker that has room for it, or else a new one."""
        levels, speaker = self._levels, new.items.get(SPEAKER) or ""
        lanes = [tier for tier, kind in levels.units.items() if kind == SENTENCE]
        own = [home.tier] if home and (home.tier in lanes or not new.words) else []
        tiers = own if speaker == (old.items.get(SPEAKER) or "") else []
        tiers = tiers + [tier for tier in own + lanes if levels.speakers[tier] == speaker]
        for tier in own + lanes if speaker else ():
            if not levels.speakers[tier] or levels.find(tier, Role(SPEAKER)):
                tiers.append(tier)
        for tier in tiers:
            wanted = stretch.start / 1000, stretch.end / 1000
            if (fits and tier in own) or _is_sequence(tier) or is_free(tier, wanted, home):
                return tier
        return levels.add_tier(None, Role("txn"), "", speaker)

    def _add(
        self, tier: Tier, stretch: Stretch, previous: Annotation | None, phrase: Phrase
    ) -> Annotation:
        """Add an annotation after `previous`, in the paragraph that it falls in or continues."""
        parent = None
        if tier.parent:
            start, end = stretch.start / 1000, stretch.end / 1000
            around = (a for a in tier.parent.annotations if span(a)[0] < end and start < span(a)[1])
            parent = next(around, None)
            if stretch.invented and _is_sequence(tier) and tier.annotations:
                parent = (previous or tier.annotations[0]).parent
            if not parent and previous and tier.is_plural and not phrase.items.get(PARAGRAPH):
                parent = previous.parent
            parent = parent or self._add(tier.parent, stretch, None, phrase)
        added = self._editor.add(tier, parent)
        if parent:
            others = [each for each in parent.children[:-1] if each.tier is tier]
            place = others.index(previous) + 1 if previous in others else 0
            self._editor.order(parent, [*others[:place], added, *others[place:]])
        return added

    def _remove(self, annotation: Annotation) -> None:
        self._levels.remove(annotation)
        above = annotation.parent
        while above and above.tier not in self._levels.units:
            above = above.parent
        if above and not any(a.tier in self._levels.units for a in list(above.walk())[1:]):
            self._remove(above)

    def _time(self, sentence: Annotation, phrase: Phrase, stretch: Stretch) -> None:
        levels, untimed = self._levels, Role("untimed")
        if _is_sequence(sentence.tier):
            self._editor.set_times(sentence, *(t and round(t, 3) for t in _times(phrase)))
            return
        start, end = stretch.start / 1000, stretch.end / 1000
        self._editor.set_times(sentence, start, end)
        put(
            levels,
            sentence,
            [(untimed, "")],
            [(untimed, stretch.invented)] if stretch.invented else [],
        )
        # A translation on an independent tier would go to the sentence that overlaps it most.
        for each in sentence.children:
            is_free_line = levels.roles.get(each.tier, untimed).code in ("tln", "lit")
            if is_free_line and not each.tier.constraint and each.extent != sentence.extent:
                shared = max(each.extent[0], start), min(each.extent[1], end)
                self._editor.set_times(each, *(shared if shared[0] < shared[1] else (start, end)))

    def _enclose(self, annotation: Annotation) -> None:
        """Make the paragraphs around a sentence wide enough for it."""
        while above := annotation.parent:
            parts = [each for each in above.children if each.tier is annotation.tier]
            for each in parts:
                # Or else one that filled the paragraph would grow with it.
                self._editor.set_times(each, each.start, each.end)
            if len(parts) > 1 and (
                not _is_sequence(annotation.tier) or None in (parts[0].start, parts[-1].end)
            ):
                parts.append(above)
            known = [t for each in parts for t in (each.start, each.end) if t is not None]
            if len(set(known)) > 1:
                self._editor.set_times(above, min(known), max(known))
            annotation = above

    def _on_paragraphs(self, sentence: Annotation, old: Phrase, new: Phrase) -> list[Item]:
        """Change the keys that a sentence has from its paragraph. Return them, old and new."""
        outer, above = [], sentence
        while above.parent:
            above = above.parent
            outer += [above] if above.tier in self._levels.units else []
        done: list[Item] = []
        added = [item for item in new.items if item not in old.items]
        for item in (each for each in old.items if each not in new.items):
            heirs = [each for each in added if each[::2] == item[::2] and each not in done][:1]
            if self._levels.replace(outer, item, heirs[0].value if heirs else ""):
                done += [item, *heirs]
        return done

    def _content(self, sentence: Annotation, old: Phrase, new: Phrase) -> None:
        levels, unit = self._levels, sentence.tier
        text = levels.texts.get(unit) or next(iter(levels.find(unit, Role("txn"))), None)
        role = levels.roles.get(text, Role("txn")) if text else Role("txn")
        type = "trs" if role.code == "trs" else "txn"
        # Where the transcription has other words than the word tier, it is a key like any other.
        held = " ".join(sentence.text_on(text).split()) if text else ""
        was_key = old.items.get(type, role.lang) == held != old.text
        can_be_key = not old.words and len(levels.find(unit, Role(type, role.lang))) == 1
        is_key = new.items.get(type, role.lang) and (was_key or can_be_key)
        is_running = bool(text) and not (is_key and levels.parts_tier(unit, WORD))
        elsewhere = [Item(SPEAKER, levels.speakers[unit]), *self._on_paragraphs(sentence, old, new)]

        def cells(phrase: Phrase, has_text: bool) -> Cells:
            items = (item for item in phrase.items if item not in elsewhere)
            own = [(role, phrase.text)] if has_text and phrase.words else []
            return [*own, *_roles(items, _ON_PHRASES)]

        was, now = self._words.lines(unit, old), self._words.lines(unit, new)
        # The file's lines may have cells for marks, so if one is written anew then all must be.
        was = was if was == now else [(each, "") for each, _ in was]
        was, now = cells(old, bool(text) and not was_key) + was, cells(new, is_running) + now
        put(levels, sentence, was, now)
        self._words.patch(sentence, old, new, is_running)
