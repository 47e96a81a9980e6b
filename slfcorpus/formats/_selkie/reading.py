"""The texts and lexicons of a `.cld` file."""

import math
import re
import unicodedata

from slfcorpus.corpus.escapes import unescape
from slfcorpus.corpus.media import MEDIA_KEYS, Media
from slfcorpus.corpus.romanization import Romanization
from slfcorpus.errors import FormatError
from slfcorpus.formats._selkie.nodes import CHILDREN, Node, parse, plain
from slfcorpus.formats._tokens import cell_tokens, head_of
from slfcorpus.formats.source import Source
from slfcorpus.interlinear import model
from slfcorpus.interlinear.dictionary import model as lexical
from slfcorpus.interlinear.model import Items, Morph, Phrase, Text, Word
from slfcorpus.store.limits import check_depth

_OPENING = re.compile(r"(\s*#.*\n)*\s*(lang|rom)\.\S+[ \t]*(\n|\Z)")
_SECOND_KEY = re.compile(r"(?m)^[ \t]*((text|form|u)\.\S|name[ \t]|lexicon[ \t]*$)")


def recognizes(source: Source) -> bool:
    return bool(_OPENING.match(source.text) and _SECOND_KEY.search(source.text))


def read(source: Source) -> list[Text]:
    root = parse(source, report=True)
    if not root.all("lang", "text") and not root.all("lang", "lexicon", "form"):
        remedy = "A Selkie corpus has lines such as lang.deu, text.1 and sent.1."
        raise FormatError("this file has no texts and no lexicon", source.name, 1, remedy)
    return [text for node in root.all("lang") for text in _Language(node, root, source).texts()]


def read_dictionaries(source: Source) -> list[lexical.Dictionary]:
    root = parse(source, report=False)
    languages = (node for node in root.all("lang") if node.all("lexicon", "form"))
    return [_Language(node, root, source).dictionary() for node in languages]


class _Language:
    def __init__(self, node: Node, root: Node, source: Source) -> None:
        self._node, self._source = node, source
        self._forms = {form.name: form for form in node.all("lexicon", "form")}
        senses = [form for form in self._forms.values() if form.get("of")]
        self._ambiguous = {name for form in senses for name in (form.name, form.get("of"))}
        roms = {rom.name: rom for rom in root.all("rom")}
        self._rom_name = node.get("userom")
        self._lacks_rom = bool(self._rom_name) and self._rom_name not in roms
        keys = roms[self._rom_name].all("u") if self._rom_name in roms else []
        self._rom = Romanization({key.name: unescape(key.value) for key in keys})
        self._glosses: dict[str, Items] = {}
        for other in node.all("trans"):
            for gloss in other.all("xlexicon", "fg"):
                items = self._glosses.setdefault(gloss.name, Items())
                items.add(model.GLOSS, plain(gloss.value), other.name)
                self._forms.setdefault(gloss.name, Node("form", gloss.name, line=gloss.line))

    def texts(self) -> list[Text]:
        if self._lacks_rom:
            message = (
                f"the romanization '{self._rom_name}' is not in this file; forms stay as typed"
            )
            remedy = f"Add its lines, from rom.{self._rom_name} on, and import with --replace."
            self._source.report("selkie-rom", message, self._node.line, remedy)
        nodes = self._node.all("text")
        texts = [self._text(node) for node in nodes]
        by_name = {node.name: text for node, text in zip(nodes, texts, strict=True)}
        self._translate(by_name)
        placed: set[int] = set()
        for node, text in zip(nodes, texts, strict=True):
            for name in node.get("ch").split():
                child = by_name.get(name)
                if text.phrases or not child or id(child) in placed or _holds(child, text, 0):
                    message = (
                        f"text {name} cannot be a part of text {node.name}, and is not made one"
                    )
                    remedy = "A part must exist and have one parent, which has no sentences."
                    self._source.report("selkie-part", message, node.line, remedy)
                else:
                    text.children.append(child)
                    placed.add(id(child))
        roots = [text for text in texts if id(text) not in placed]
        for text in roots:
            _holds(text, None, 0)
            for key, value in self._node.rest("name", "userom"):
                text.items.add(f"lang.{key}", value)
        return roots

    def _text(self, node: Node) -> Text:
        text = Text(language=self._node.name or None, punctuation=self._source.punctuation)
        text.language_name = plain(self._node.get("name")) or None
        if self._rom:
            text.romanization = self._rom_name, dict(self._rom)
        text.items.add(model.REFERENCE, node.name)
        for key, value in node.rest("ch", *MEDIA_KEYS):
            text.items.add(key, value)
        for key in filter(node.get, MEDIA_KEYS):
            try:
                text.media[key] = Media.parse(node.get(key))
            except ValueError:
                text.items.add(key, plain(node.get(key)))
        # Bare words take their glosses from the lexicon. Only an analysis can choose a sense.
        text.glossable = any(self._entry_of(form) in self._ambiguous for form in _tokens_of(node))
        text.phrases = [self._phrase(sentence, text.glossable) for sentence in node.all("sent")]
        return text

    def _phrase(self, node: Node, analysed: bool) -> Phrase:
        tokens = [self._tokens(form, analysed) for form in node.get("w").split()]
        phrase = Phrase([word for words in tokens for word in words])
        phrase.items.add(model.REFERENCE, node.name)
        for key, value in node.rest("w"):
            phrase.items.add(model.GLOSS if key == "tr" else key, value)
        for time in node.all("times", "t"):
            place, seconds = _time(time)
            if place == 0:
                phrase.start = seconds
            elif place == len(tokens):
                phrase.end = seconds
            elif 0 < place < len(tokens):
                tokens[place][0].start = seconds
            else:
                message = f"'t.{time.name} {time.value}' is no time of a word; kept as text"
                remedy = "Write the number of words before it and the seconds, as in t.0 1.5."
                self._source.report("selkie-time", message, time.line, remedy)
                phrase.items.add(f"time.{time.name}", time.value)
        return phrase

    def _tokens(self, form: str, analysed: bool) -> list[Word]:
        written, punctuation = self._written(form), self._source.punctuation
        if punctuation.is_punctuation(written):
            return [Word(written, is_punctuation=True)]
        tokens = cell_tokens(written, punctuation, True)
        tokens[0].space_before = None
        word, name = head_of(tokens), self._entry_of(form)
        if name in self._forms:
            word.form = self._written(name)
        if analysed and (parts := self._parts(name)):
            word.items = self._meaning(name)
            word.morphs = [Morph(self._bare(part), self._meaning(part)) for part in parts]
        elif analysed and (meaning := self._meaning(name)):
            word.morphs = [Morph(word.form, meaning)]
        return tokens

    def _entry_of(self, token: str) -> str:
        """A token's name in the lexicon, which lacks any punctuation typed against it."""
        return token if token in self._forms else self._source.punctuation.split_edges(token)[1]

    def _written(self, form: str) -> str:
        """A form in Unicode, without the designator of a sense."""
        written = self._forms[form].get("of") if form in self._forms else ""
        return unicodedata.normalize("NFC", self._rom.decode(written or form))

    def _bare(self, form: str) -> str:
        return lexical.split_marks(self._written(form))[1]

    def _parts(self, form: str) -> list[str]:
        return self._forms[form].get("pp").split() if form in self._forms else []

    def _meaning(self, form: str) -> Items:
        node, items = self._forms.get(form, Node("form")), Items()
        for key in filter(node.get, (model.GLOSS, model.CATEGORY)):
            items.add(key, plain(node.get(key)))
        return Items(items + self._glosses.get(form, []))

    def _translate(self, texts: dict[str, Text]) -> None:
        """Add the translations into further languages."""
        phrases = {
            (name, phrase.items.get(model.REFERENCE)): phrase
            for name, text in texts.items()
            for phrase in text.phrases
        }
        for other in self._node.all("trans"):
            for text in other.all("xtext"):
                for line in text.all("sg"):
                    if phrase := phrases.get((text.name, line.name)):
                        phrase.items.add(model.GLOSS, plain(line.value), other.name)
                        continue
                    message = f"left out '{line.value}': text {text.name} has no sent.{line.name}"
                    self._source.report(
                        "selkie-sentence", message, line.line, "Correct its number."
                    )

    def dictionary(self) -> lexical.Dictionary:
        texts = [list(map(self._entry_of, _tokens_of(text))) for text in self._node.all("text")]
        analysed = {form for text in texts if self._ambiguous.intersection(text) for form in text}
        # A word with nothing but parts has had its entry from the texts that were analysed.
        forms = {
            name: form
            for name, form in self._forms.items()
            if name not in analysed or self._meaning(name) or not self._parts(name)
        }
        for form in list(forms.values()):
            for name in [*form.get("pp").split(), *form.get("cf").split()]:
                if name not in self._forms:
                    forms.setdefault(name, Node("form", name, line=form.line))
        # A form without `of` comes first, and so keeps its plain name.
        entries = {
            f.name: self._entry(f) for f in sorted(forms.values(), key=lambda f: f.get("of"))
        }
        for name, form in forms.items():
            canonical = forms.get(form.get("cf"))
            is_variant = len(form.children) == 1 and not self._meaning(name)
            if canonical and is_variant and not canonical.get("cf"):
                entries[canonical.name].details.add(lexical.VARIANT, "", entries.pop(name).form)
        dictionary = lexical.Dictionary(list(entries.values()), language=self._node.name or None)
        dictionary.language_name = plain(self._node.get("name")) or None
        return dictionary

    def _entry(self, form: Node) -> lexical.Entry:
        entry = lexical.Entry(self._written(form.name), form.name, line=form.line)
        entry.type = plain(form.get("fy"))
        if meaning := self._meaning(form.name):
            glosses = Items(meaning.of_type(model.GLOSS))
            entry.senses = [lexical.Sense(glosses, meaning.get(model.CATEGORY) or "")]
        for part in self._parts(form.name):
            entry.details.add(lexical.RELATION, lexical.COMPONENT, part)
        if canonical := form.get("cf"):
            relation = entry.details.add(lexical.RELATION, lexical.COMPONENT, canonical)
            relation.details.add(lexical.TRAIT, lexical.VARIANT_TYPE, "Unspecified Variant")
        for key, value in form.rest(*CHILDREN["form"].split()):
            entry.details.add(lexical.FIELD, key, value)
        return entry


def _tokens_of(text: Node) -> list[str]:
    return [token for line in text.all("sent", "w") for token in line.value.split()]


def _time(node: Node) -> tuple[int, float]:
    """Return the number of words before a time, or -1 if the line is faulty, and its seconds."""
    try:
        place, seconds = int(node.name), float(node.value)
    except ValueError:
        return -1, 0
    return (place, seconds) if 0 <= seconds < math.inf else (-1, 0)


def _holds(whole: Text, part: Text | None, depth: int) -> bool:
    check_depth(depth, None)
    return whole is part or any(_holds(child, part, depth + 1) for child in whole.children)
