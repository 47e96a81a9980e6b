import pytest

from slfcorpus import Corpus, Media
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import analyse, annotated
from slfcorpus.interlinear.model import Item, Items, Morph, Phrase, Span, Text, Word, split_words
from slfcorpus.interlinear.storing import store_texts


@pytest.fixture
def language(tmp_path):
    return Corpus.init(tmp_path / "c").add("x")


def word(form, morphs=None, gloss=None, lang="", **fields):
    analysis = analyse(morphs or form, gloss)
    layout = analysis.layout if morphs else ""
    return Word(form, analysis.morphs(lang) if gloss else [], layout=layout, **fields)


def items(*triples):
    return Items(Item(*triple) for triple in triples)


def stored(language, *words):
    [text_id] = store_texts(language, [Text([Phrase(list(words))])])
    return language.txt[text_id]


def glosses(text, which="source"):
    phrase = Reader(text.language, which).text(text).phrases[0]
    return [annotated(each) for each in phrase.words]


def test_everything_in_the_model_comes_back(language):
    first = word("šaku", "ša=ku", "go=PL", "en", space_before=False, start=1.25, end=1.5)
    first.local = items(("lit", "they go", "en"), ("start", "_"), ("n", "a\\b"), ("n", ""))
    own = word("no one", None, "nobody", "en", space_before=True, start=2.0)
    own.items = items(("g", "none", "en"))
    whole = Word("v.2", items=items(("g", "verse", "en"), ("ty", "abbr")), space_before=True)
    glottal = word("?", None, "GLOTTAL", "en", space_before=True)
    mark = Word("!", is_punctuation=True, space_before=True)
    notes = items(("g", " Ça\nva ", "fr"), ("n", "1"), ("n", "2"), ("w", "x"), ("a b-é", "y", "z"))
    phrases = [
        Phrase([first, own, whole, glottal, mark], notes, [Span("lang", "P", 2, 7)], 1.0, 3.0),
        Phrase(),
        Phrase(end=4.0),
        Phrase(start=5.0, end=6.0),
    ]
    metadata = items(("ti", "Été", "fr"), ("ID", "A1"), ("ch", "3"))
    text = Text(phrases, metadata, media={"audio": Media("é.wav", 0.5)})
    text.language = text.language_name = "x"
    [text_id] = store_texts(language, [text])
    assert Reader(language).text(language.txt[text_id]) == text
    assert language.sentence("1.1").fields["g"] == " Ça\nva "
    assert language.toc["1"]["ti"] == "Été"


def test_children_make_an_aggregate(language):
    store_texts(language, [Text(children=[Text([Phrase([Word("a")])]), Text()])])
    assert [text.kind for text in language.txt["1"].walk()] == ["aggregate", "simple", "simple"]
    assert Reader(language).text(language.txt["1"]).children[0].phrases[0].text == "a"


def test_equal_analyses_share_an_entry_and_others_are_senses(language):
    stored(language, word("aku", "a-ku", "go-PL"), word("a", None, "go"))
    text = stored(language, word("aku", "a-ku", "go-PL"), word("aku", "a-ku", "go-LOC"))
    assert list(text[0]) == ["aku", "aku.1"]
    assert {form: dict(entry) for form, entry in language.lexicon.items()} == {
        "a": {"id": "a", "g": "go"},
        "ku": {"id": "ku", "g": "PL"},
        "aku": {"id": "aku", "pp": "a ku", "mb": "1-2"},
        "ku.1": {"id": "ku.1", "of": "ku", "g": "LOC"},
        "aku.1": {"id": "aku.1", "of": "aku", "pp": "a ku.1", "mb": "1-2"},
    }


def test_a_persons_entry_stays_and_no_entry_is_its_own_part(language):
    language.lexicon.add("a", g="mine")
    stored(language, word("a", None, "go"), word("b", "b-∅", "see-3"), Word("c", [Morph("c")]))
    assert language.lexicon["a"]["g"] == "mine"
    assert [form for form, entry in language.lexicon.items() if form in entry.parts] == []


def test_correcting_a_gloss_once_corrects_every_text(language):
    texts = [
        stored(language, word("aku", "a-ku", "go-PL")),
        stored(language, word("a", None, "go")),
    ]
    language.lexicon["a"]["g"] = "walk"
    assert [glosses(text) for text in texts] == [["walk-PL"], ["walk"]]


def test_a_word_left_unglossed_stays_so_unless_guessed(language):
    plain = stored(language, Word("Aku"), Word("aku"), Word("zz"))
    stored(language, word("aku", "a-ku", "go-PL"), *[word("aku", "a-ku", "go-LOC")] * 2)
    assert glosses(plain) == glosses(plain, "known") == [None, None, None]
    assert glosses(plain, "guessed") == ["go-LOC", "go-LOC", None]


def test_a_later_import_does_not_change_how_stored_forms_read(language):
    first = stored(language, Word("s^a"), Word("@"), Word("ž"))
    second = stored(language, Word("ša"), Word("ə"), Word("z^"))
    assert (first[0].text, second[0].text) == ("s^a @ ž", "ša ə z^")


def test_after_a_hand_edit_a_span_and_a_cell_follow_their_word(language):
    words = split_words("one two three", Punctuation())
    words[1].local.add("lit", "2")
    store_texts(language, [Text([Phrase(words, spans=[Span("lang", "E", 4, 7)])])])
    path = language.corpus.path / "x/txt/1"
    path.write_text(path.read_text().replace("one", "zero one"))
    phrase = Reader(language).phrase(language.sentence("1.1"))
    assert [phrase.text[span.start : span.end] for span in phrase.spans] == ["two"]
    assert [each.local.get("lit") for each in phrase.words] == [None, None, "2", None]


def test_a_word_gloss_that_repeats_its_morphs_is_corrected_with_it(language):
    own = ["dog", "the dog", "\\="]
    words = [word("kai", gloss="dog", lang="en", items=items(("g", g, "en"))) for g in own]
    text = stored(language, *words)

    def word_glosses():
        return [each.items.get("g") for each in Reader(language).phrase(text[0]).words]

    assert word_glosses() == own
    language.lexicon["kai"]["g"] = "hound"
    assert word_glosses() == ["hound", *own[1:]]
