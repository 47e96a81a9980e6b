"""Writing a text as an ELAN file, with a tree of tiers for each speaker."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from xml.etree.ElementTree import Element, indent

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats import xmltree
from slfcorpus.formats.eaf.builder import Builder
from slfcorpus.formats.eaf.header import write_header
from slfcorpus.formats.eaf.morphs import Edges, layout_of, with_edges
from slfcorpus.formats.eaf.roles import KEPT, LOCAL, Role
from slfcorpus.formats.eaf.schedule import Stretch, milliseconds, schedule
from slfcorpus.formats.eaf.tiers import INCLUSION, SUBDIVISION
from slfcorpus.formats.eaf.tokens import fit, split_marks
from slfcorpus.interlinear import model
from slfcorpus.interlinear.model import Item, Phrase, Text, Word, split_words

_ON_PHRASES = {model.GLOSS: "tln", model.CITATION: "s"}
_ON_PHRASES |= {code: code for code in ("ref", "n", "lit", "trs", "phon")}
_ON_FORMS = {model.GLOSS: "gl", model.CATEGORY: "pos"}

Values = Iterable[tuple[Role, str]]


def write(text: Text, left_out: set[str]) -> str:
    writer = _Writer(text, left_out)
    root = write_header(text, writer.builder.last_id, left_out)
    writer.builder.complete(root)
    indent(root, "    ")
    return xmltree.dumps(root, left_out)


def _roles(items: Iterable[Item], codes: Mapping[str, str], prefix: str = KEPT) -> Values:
    return [(Role(codes.get(type, prefix + type), lang), value) for type, value, lang in items]


def _tokens(words: Iterable[Word]) -> list[tuple[str, bool]]:
    return [(word.form, word.is_punctuation) for word in words]


def _is_bare(word: Word) -> bool:
    return not (word.morphs or word.items or word.local) and word.start is None and word.end is None


def _listed(phrase: Phrase, punctuation: Punctuation) -> list[Word]:
    """Return the word tier's tokens, omitting punctuation if the sentence's text restores it."""
    words = [word for word in phrase.words if not (word.is_punctuation and _is_bare(word))]
    fitted = fit(words, phrase.text, punctuation)
    return words if fitted and _tokens(fitted) == _tokens(phrase.words) else phrase.words


def _spans(words: list[Word], stretch: Stretch) -> list[tuple[int, int]]:
    """Return each word's times in milliseconds, or `[]` unless ELAN can show all in sequence."""
    times = [seconds for word in words for seconds in (word.start, word.end)]
    exact = [ms for t in times if (ms := milliseconds(t)) is not None and ms / 1000 == t]
    is_aligned = (
        len(exact) == len(times)
        and all(a <= b for a, b in pairwise([stretch.start, *exact, stretch.end]))
        and all(word.start != word.end for word in words)
    )
    return list(zip(exact[::2], exact[1::2], strict=True)) if is_aligned else []


def _particulars(
    word: Word, morphs: list[str], punctuation: Punctuation
) -> Iterator[tuple[Role, str]]:
    """Yield the `is` and `layout` values, where an import could not infer them from forms."""
    typed = Word(word.form, word.morphs, word.items, word.local, start=word.start, end=word.end)
    is_analysed_mark = word.is_punctuation and (word.morphs or word.items)
    if is_analysed_mark or _tokens(split_marks(typed, punctuation)) != _tokens([word]):
        yield Role("is"), "mark" if word.is_punctuation else "word"
    if word.layout not in ("", "1", layout_of([Edges.of(each) for each in morphs])):
        yield Role("layout"), word.layout


class _Writer:
    def __init__(self, text: Text, left_out: set[str]) -> None:
        self.builder = Builder()
        self._text, self._left_out = text, left_out
        punctuation = text.punctuation
        is_plain = all(
            all(map(_is_bare, phrase.words))
            and _tokens(split_words(phrase.text, punctuation)) == _tokens(phrase.words)
            for phrase in text.phrases
        )
        words = [[] if is_plain else _listed(phrase, punctuation) for phrase in text.phrases]
        stretches = schedule(text.phrases, left_out)
        # A tier's annotations cannot overlap, so a speaker may need more than one tree.
        self._lanes: defaultdict[str, dict[Element, int]] = defaultdict(dict)
        rows = zip(text.phrases, words, stretches, strict=True)
        for phrase, listed, stretch in sorted(rows, key=lambda row: row[2].start):
            self._phrase(phrase, listed, stretch)

    def _lane(self, speaker: str, stretch: Stretch) -> Element:
        lanes, text = self._lanes[speaker], self._text
        lane = next((tier for tier, end in lanes.items() if end <= stretch.start), None)
        if lane is None:
            lane = self.builder.root_tier(speaker, text.language or "", text.language_name)
        lanes[lane] = stretch.end
        return lane

    def _phrase(self, phrase: Phrase, words: list[Word], stretch: Stretch) -> None:
        items, speaker = list(phrase.items), phrase.items.get(model.SPEAKER, "") or ""
        if speaker:
            items.remove(Item(model.SPEAKER, speaker))
        tier = self._lane(speaker, stretch)
        parent = self.builder.aligned(tier, phrase.text, stretch.start, stretch.end)
        previous, spans = "", _spans(words, stretch)
        for word in words:
            previous = self._word(word, tier, parent, previous, bool(spans))
        # The analyses do not hang from these, since pympi cannot follow such references.
        for word, (start, end) in zip(words, spans, strict=False):
            aligned = self.builder.tier(tier, Role("aligned"), 0, INCLUSION)
            self.builder.aligned(aligned, word.form, start, end)
        self._associate(tier, parent, _roles(items, _ON_PHRASES))
        if stretch.invented:
            self._associate(tier, parent, [(Role("untimed"), stretch.invented)])
        self._left_out.update(f"'{span.type}' spans" for span in phrase.spans)

    def _word(
        self, word: Word, above: Element, parent: str, previous: str, is_aligned: bool
    ) -> str:
        builder = self.builder
        tier = builder.tier(above, Role("w"), 0, SUBDIVISION)
        name = builder.referring(tier, word.form, parent, previous)
        written, previous = with_edges(word), ""
        for morph, form in zip(word.morphs, written, strict=True):
            morphs = builder.tier(tier, Role("m"), 0, SUBDIVISION)
            previous = builder.referring(morphs, form, name, previous)
            self._associate(morphs, previous, _roles(morph.items, _ON_FORMS))
        self._associate(tier, name, _roles(word.items, _ON_FORMS))
        self._associate(tier, name, _roles(word.local, {}, LOCAL))
        self._associate(tier, name, _particulars(word, written, self._text.punctuation))
        times = () if is_aligned else ((Role("start"), word.start), (Role("end"), word.end))
        self._associate(tier, name, [(role, repr(t)) for role, t in times if t is not None])
        return name

    def _associate(self, above: Element, parent: str, values: Values) -> None:
        repeats: Counter[Role] = Counter()
        for role, value in values:
            if value.strip():
                self.builder.referring(self.builder.tier(above, role, repeats[role]), value, parent)
                repeats[role] += 1
            else:
                self._left_out.add("empty values")
