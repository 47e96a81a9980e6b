"""Random edits, by the library and by hand, against a plain model of the corpus."""

import copy
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from slfcorpus import ConflictError, Corpus, CycleError
from slfcorpus.maintain import texts
from slfcorpus.maintain.checks import check
from slfcorpus.maintain.fixing import fix
from slfcorpus.maintain.respelling import respell_form
from slfcorpus.maintain.undo import undo

WORDS = ["ab", "ba", "ša", "əʔ", "é", "-ku"]
word = st.sampled_from(WORDS)
sentence = st.lists(word, min_size=1, max_size=3)
some_text = precondition(lambda self: self.texts)
pick = st.integers(0, 9)


class Edits(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.language = Corpus.init(self.folder, "xyz")["xyz"]
        self.texts, self.canonical, self.past = {}, {}, []

    def teardown(self):
        shutil.rmtree(self.folder)

    def chosen(self, number):
        return sorted(self.texts)[number % len(self.texts)]

    def remember(self):
        self.past.append(copy.deepcopy((self.texts, self.canonical)))

    def end(self, form):
        return self.end(self.canonical[form]) if form in self.canonical else form

    @rule(sentences=st.lists(sentence, min_size=1, max_size=3))
    def add_text(self, sentences):
        self.remember()
        content = "\n".join(map(" ".join, sentences))
        self.texts[texts.add_plain_text(self.language, content).id] = sentences

    @some_text
    @rule(number=pick, words=sentence)
    def insert_sentence(self, number, words):
        self.remember()
        self.language.txt[self.chosen(number)].insert(0, [*words, "é"])
        self.texts[self.chosen(number)].insert(0, [*words, "é"])

    @some_text
    @rule(number=pick)
    def remove_text(self, number):
        self.remember()
        texts.remove_text(self.language.txt[self.chosen(number)])
        del self.texts[self.chosen(number)]

    @some_text
    @rule(number=pick)
    def renumber_text(self, number):
        self.remember()
        old, new = self.chosen(number), self.language.txt.next_id()
        texts.renumber_text(self.language.txt[old], new)
        self.texts[new] = self.texts.pop(old)

    @rule(form=word, canonical=word)
    def add_variant(self, form, canonical):
        if form in self.canonical or self.end(canonical) == form:
            with pytest.raises((ConflictError, CycleError)):
                self.language.lexicon.add(form, cf=canonical)
            return
        self.remember()
        self.language.lexicon.add(form, cf=canonical)
        self.canonical[form] = canonical

    @some_text
    @rule(number=pick, new=word)
    def respell(self, number, new):
        old = self.texts[self.chosen(number)][0][0]
        if old == new or new in self.canonical or new in self.canonical.values():
            return
        self.remember()
        respell_form(self.language, old, new)
        change = {old: new}
        for sentences in self.texts.values():
            sentences[:] = [[change.get(w, w) for w in words] for words in sentences]
        self.canonical = {change.get(a, a): change.get(b, b) for a, b in self.canonical.items()}

    @precondition(lambda self: self.past)
    @rule()
    def undo(self):
        undo(self.language.corpus)
        self.texts, self.canonical = self.past.pop()

    @rule(number=pick, sentences=st.lists(sentence, min_size=1, max_size=3), crlf=st.booleans())
    def type_a_text_by_hand(self, number, sentences, crlf):
        content = "\n".join(f"w {' '.join(words)}\n" for words in sentences)
        path = self.folder / f"xyz/txt/{number + 1}"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.replace("\n", "\r\n" if crlf else "\n").encode())
        self.texts[path.name], self.past = sentences, []

    @some_text
    @rule(number=pick)
    def swap_letters_by_hand_keeping_the_size(self, number):
        path = self.folder / f"xyz/txt/{self.chosen(number)}"
        swap = {"ab": "ba", "ba": "ab"}
        lines = path.read_bytes().decode().replace("\t", " \t ").replace("\r", " \r").split("\n")
        swapped = "\n".join(" ".join(swap.get(w, w) for w in line.split(" ")) for line in lines)
        path.write_bytes(swapped.replace(" \t ", "\t").replace(" \r", "\r").encode())
        sentences = self.texts[path.name]
        sentences[:], self.past = [[swap.get(w, w) for w in words] for words in sentences], []

    @rule(form=word, canonical=word)
    def type_a_variant_by_hand(self, form, canonical):
        if form not in self.canonical and self.end(canonical) != form:
            with open(self.folder / "xyz/lexicon", "ab") as file:
                file.write(f"\nid {form}\ncf {canonical}\n".encode())
            self.canonical[form], self.past = canonical, []

    @rule(name=st.sampled_from(["xyz/index", ".slfcorpus/xyz.lexicon.table"]))
    def damage_a_cache(self, name):
        (self.folder / name).write_bytes(b"ab 9.9\n")

    @rule()
    def fix(self):
        fix(self.language.corpus)
        self.past = []
        assert {p.code for p in check(self.language.corpus)} <= {
            "dangling-cf",
            "link-without-entry",
        }

    @invariant()
    def lookups_agree(self):
        tokens = [
            (f"{name}.{number}", token)
            for name in sorted(self.texts, key=int)
            for number, words in enumerate(self.texts[name], 1)
            for token in words
        ]
        for language in (self.language, Corpus(self.folder)["xyz"]):
            with language.corpus.reading():
                for form in WORDS:
                    exact = [(str(h.loc), h.match) for h in language.concordance(form, exact=True)]
                    assert exact == [pair for pair in tokens if pair[1] == form]
                    related = [(str(h.loc), h.match) for h in language.concordance(form)]
                    assert related == [p for p in tokens if self.end(p[1]) == self.end(form)]
                    assert language.lexicon.canonical(form) == self.end(form)


TestEdits = Edits.TestCase
TestEdits.settings = settings(max_examples=40, stateful_step_count=18, phases=[Phase.generate])
