import contextlib
import csv
import json
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slfcorpus import SlfError, formats
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.corpus.romanization import Romanization
from slfcorpus.formats.nena._ascii import LETTERS
from slfcorpus.formats.nena.alphabet import KEYSTROKES
from slfcorpus.interlinear.model import Phrase, Span, Text, split_words

HEAD = "dialect: Urmi_C\ntitle: Model-written\nencoding: UTF8\n\n"


def read(body, head=HEAD):
    problems = []
    [text] = formats.loads(head + body, problems=problems)
    [again] = formats.loads(formats.dumps(text, "nena"))
    assert again.phrases == text.phrases
    return text, [(problem.code, problem.line) for problem in problems]


def spans(phrase):
    return [(s.type, s.value, phrase.text[s.start : s.end]) for s in phrase.spans]


@pytest.mark.parametrize("separator", [": ", " = ", ":: "])
def test_each_kind_of_header_is_read(separator):
    text, problems = read("(1) xa", HEAD.replace(": ", separator))
    assert (text.language, text.title, problems) == ("Urmi_C", "Model-written", [])


def test_missing_features_are_reported():
    text, problems = read("(1) xa", "# A Title\n\nplace: Dure\n\n")
    assert text.title == "A Title"
    assert [code for code, _ in problems] == ["nena-no-dialect", "nena-no-encoding"]


def test_stress_groups_signs_and_substitutes():
    text, _ = read(unicodedata.normalize("NFD", "(1) xá-ga +malla=da,| tíva"))
    words = text.phrases[0].words
    assert [(w.form, w.is_punctuation, [m.form for m in w.morphs]) for w in words] == [
        ("xá-ga", False, ["xá", "ga"]),
        ("⁺malla=da", False, ["⁺malla", "da"]),
        (",ˈ", True, []),
        ("tíva", False, []),
    ]


def test_lines_have_numbers_times_speakers_and_paragraphs():
    text, _ = read("(1@1:13) xa (3 GK) tre\n\n(4, 2:05.5, AB) xa (GK) la (5) hi")
    assert [(*map(p.items.get, ("ref", "sp", "par")), p.start) for p in text.phrases] == [
        ("1", None, "yes", 73),
        ("3", "GK", None, None),
        ("4", "AB", "yes", 125.5),
        ("5", "GK", None, None),
    ]
    assert text.phrases[2].spans == [("turn", "GK", 3, 3)]


@pytest.mark.parametrize("tagged", ["<P>ba\nsa<P>", "<P:ba\nsa>"])
def test_a_foreign_tag_may_start_inside_a_word_and_span_lines(tagged):
    [phrase] = read(f"(1) xa-{tagged}la")[0].phrases
    assert (phrase.text, spans(phrase)) == ("xa-ba sala", [("lang", "P", "ba sa")])


@pytest.mark.parametrize("aside", ["<<GK: mu <E:ok>>>", "«GK: mu <E>ok<E>»", "[GK: mu <E:ok>]"])
def test_another_speakers_words_are_marked(aside):
    [phrase] = read(f"(1) xa {aside} hi")[0].phrases
    assert spans(phrase) == [("aside", "GK", "mu ok"), ("lang", "E", "ok")]


def test_a_tag_goes_on_in_the_next_numbered_line():
    text, _ = read("(1) xa <E>one (2) two<E> tre")
    assert [spans(phrase)[0][2] for phrase in text.phrases] == ["one", "two"]


def test_italics_footnotes_and_verse_breaks_stay_out_of_forms():
    text, _ = read("(1) *xa*[^1] tre /\nla\n\n[^1]: A note.")
    assert text.phrases[0].text == "xa tre la"
    assert [span.type for span in text.phrases[0].spans] == ["em", "footnote", "verse"]
    assert text.items.get("footnote", "1") == "A note."


def test_ascii_is_the_keystrokes():
    text, _ = read("(1@0:01) +s^u'la }a`t&@,|", HEAD.replace("UTF8", "ASCII"))
    assert text.phrases[0].text == "⁺šúla ʾàṱə,ˈ"
    assert not set("".join(KEYSTROKES)) & set(".,:;?!-=<>()[]*/#\\")


@pytest.mark.parametrize(
    ("typed", "expected", "codes"),
    [
        ("m9n-na's>9 +)al-k<e`sa.| xa'c<>c<>a", "mən-nášə ⁺ʾal-k̭èsa.ˈ xáč̭č̭a", []),
        ("(a'm3_ k<as> 4a'h9 be8a 6a g;a c.>a", "ʿámɛ̄ k̭aš ɟáhə beθa ða ġa č̣a", []),
        ("h.a%d..| xa'd... xa's.,| 1946 S>9", "ḥăḍ.ˈ xád... xáṣ,ˈ 1946 Šə", []),
        ("xa's. m9n h.a%d.|", "xáṣ mən ḥăd.ˈ", ["nena-ascii-dot"]),
        ("m9n h.a%d. xa", "mən ḥăd. xa", ["nena-ascii-dot"]),
        ("m9n <P>part<P> <P:s>as> <<GK: m9s>> s>9", "mən part šas məs šə", []),
    ],
)
def test_ascii_is_read_by_the_published_table(typed, expected, codes):
    text, problems = read("(1@0:01) " + typed, HEAD.replace("UTF8", "ASCII"))
    assert (text.phrases[0].text, text.phrases[0].start) == (expected, 1)
    assert [code for code, _ in problems] == [*codes, "nena-ascii-table"]


def test_ascii_that_mixes_the_table_and_keystrokes_is_called_a_guess():
    _, problems = read("(1) m9n be8a m9n s^u'la", HEAD.replace("UTF8", "ASCII"))
    assert ("nena-ascii", 1) in problems


def test_the_ascii_table_is_the_published_one(real):
    published = json.loads((real / "schemas/nena-full.json").read_text(encoding="utf-8"))
    letters = {key.partition("(?![")[0]: typed for key, typed in published.items() if "[" in key}
    told_apart = {t: x for x, t in letters.items() if not x.isascii() and x not in ("ṭ", "ð̣")}
    assert told_apart == LETTERS


def test_faults_are_reported_and_the_text_kept():
    text, problems = read("(1) <R>жук<R>\nxa ña ña\n(2@soon) <P>ba")
    assert [phrase.text for phrase in text.phrases] == ["жук xa ña ña", "ba"]
    assert sorted(problems) == [("nena-letter", 6), ("nena-tag", 7), ("nena-time", 7)]


PIECES = ["(1)", "(2@0:13)", "(GK)", "<P>", "<P:", ">", "<<A:", ">>", "«A:", "»", "*", "[^1]", ":"]


@given(st.lists(st.sampled_from([*PIECES, " ", "\n", "/", "xá", "-", "ˈ"]) | st.text(max_size=2)))
def test_any_input_gives_a_text_or_our_error(pieces):
    with contextlib.suppress(SlfError):
        [text] = formats.loads(HEAD + "".join(pieces), "nena")
        assert all(0 <= s.start <= s.end <= len(p.text) for p in text.phrases for s in p.spans)
        assert formats.dumps(text, "nena").startswith("dialect: ")


def test_the_informant_is_the_author_and_is_written_once():
    text, _ = read("(1) xa", "informant: AB\n" + HEAD)
    assert (text.items.get("informant"), text.items.get("au")) == ("AB", "AB")
    assert formats.dumps(text, "nena").count("AB") == 1


def plain(line):
    return Phrase(split_words(line, Punctuation()))


def exported(*phrases):
    left_out = set()
    [text] = formats.loads(formats.dumps(Text(list(phrases)), "nena", left_out))
    return text.phrases, left_out


@pytest.mark.parametrize(
    ("line", "written"),
    [
        ("a*b (2) c", "a＊b （2) c"),
        ("b<um>ili a+b / c", "b＜um＞ili a＋b ／ c"),
        ("a [^1] «A: b»", "a ［^1] 《A: b»"),
    ],
)
def test_text_that_looks_like_markup_stays_text(line, written):
    [phrase], left_out = exported(plain(line))
    assert (phrase.text, phrase.spans) == (written, [])
    assert left_out == {"markup characters in the text (written as full-width ones)"}


@given(st.lists(st.sampled_from([*PIECES, " ", "/", "xá", "[", "]", "(", ")", "«", "+"])))
def test_no_written_text_turns_into_a_tag(pieces):
    before = plain("".join(pieces))
    [after], _ = exported(before)
    assert (len(after.text), after.spans) == (len(before.text), [])


def test_what_another_format_has_and_nena_lacks_is_named():
    first, second = plain("xa (la) [hi]"), plain("tre")
    first.items.add("sp", "AB")
    first.spans.append(Span("lang", "es-MX", 0, 2))
    second.items.add("tag", "greeting")
    second.items.add("g", "two")
    phrases, left_out = exported(first, second)
    assert [(p.items.get("ref"), p.text) for p in phrases] == [("1", "xa (la) [hi]"), ("2", "tre")]
    assert left_out == {
        "'tag'",
        "foreign tags whose language code is not letters",
        "that some lines have no speaker",
        "translations",
    }


def test_words_are_counted_as_the_corpus_counts_them(real):
    ours = theirs = 0
    with open(real / "nena/counts.tsv", encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            [text] = formats.load(real / "nena/alpha" / row["file"])
            assert len(text.phrases) == int(row["lines"])
            if row["words"]:
                theirs += int(row["words"])
                ours += sum(len(w.morphs) or 1 for p in text.phrases for w in p.lexical_words)
    assert (ours, theirs) == (30510, 30513)


@pytest.mark.parametrize(
    ("version", "tokens"), [("v0.1", 68227), ("v0.2", 68230), ("alpha", 68230)]
)
def test_only_dashes_need_an_escape(real, version, tokens):
    texts = [formats.load(path)[0] for path in (real / "nena" / version).rglob("*.nena")]
    forms = [word.form for text in texts for phrase in text.phrases for word in phrase.words]
    spell = Romanization(KEYSTROKES).spell
    escaped = [form for form in forms if "\\(" in spell(form)]
    assert (len(escaped), len(forms)) == (13, tokens)
    assert all("—" in form for form in escaped)


@pytest.mark.parametrize("version", ["v0.1", "v0.2", "alpha"])
def test_no_real_form_holds_markup(real, version):
    texts = [formats.load(path)[0] for path in (real / "nena" / version).rglob("*.nena")]
    forms = {word.form for text in texts for phrase in text.phrases for word in phrase.words}
    assert len(texts) == 63
    assert [form for form in forms if set(form) & set("<>«»[]()*^/0123456789")] == []
