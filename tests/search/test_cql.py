import re
import tempfile
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import Corpus, LimitError, UsageError
from slfcorpus.search import values
from slfcorpus.search.cql import query
from slfcorpus.search.scope import Scope

# Each form as stored: its text, its canonical form's text, and its morphs.
A, B, C = ("a", "PL", "sfx"), ("b", "go", "V"), ("á", "3.PL", "N")
FORMS = {
    "a": ("a", "a", [A]),
    "b": ("b", "b", [B]),
    "a'": ("á", "á", [C]),
    "\\(e1)": ("á", "á", [C]),
    "a.1": ("a", "a", [("a", "go", "N")]),
    "ba": ("ba", "ba", [B, A]),
    "ba'": ("bá", "ba", [B, A]),
    "Ab": ("Ab", "Ab", [("Ab", None, None)]),
    "ab": ("ab", "ab", [("a", "go", "N"), C]),
}
LEXICON = (
    "id a\ng PL\nc sfx\n\nid b\ng go\nc V\n\nid a'\ng 3.PL\nc N\n\nid a.1\nof a\ng go\nc N\n\n"
    "id ba\npp b a\n\nid ba'\ncf ba\n\nid ab\npp a.1 a'\n"
)
VALUES = {
    "word": ["a", "á", "ab", "b.*", ".", "[ab]+", "zz"],
    "lemma": ["ba", "a", "á", "Ab", ".b"],
    "morph": ["a", "b", "á", "ab", "Ab", "ba", "a|b"],
    "gloss": ["PL", "go", "pl", "3.PL", ".*PL", "go-PL"],
    "cat": ["N", "V", "n", "N|V"],
}


def has(attributes):
    return st.sampled_from(attributes).flatmap(
        lambda name: st.tuples(
            st.sampled_from(["=", "=", "!="]),
            st.just(name),
            st.sampled_from(VALUES[name]),
            st.sampled_from(["", "", "%c", "%d", "%cd"]),
        )
    )


def combined(leaves):
    def grow(inner):
        return st.tuples(st.sampled_from("&|"), inner, inner) | st.tuples(st.just("!"), inner)

    return st.recursive(leaves, grow, max_leaves=3)


same_morph = st.tuples(st.just("morph"), combined(has(["morph", "gloss", "cat"])))
token = st.tuples(st.just("token"), combined(has(list(VALUES)) | same_morph))
BOUNDS = {"?": (0, 1), "*": (0, 9), "+": (1, 9), "{2}": (2, 2), "{0,2}": (0, 2), "{2,}": (2, 9)}
patterns = st.recursive(
    st.one_of(token, token, token, st.sampled_from([("[]",), ("<s>",), ("</s>",)])),
    lambda inner: (
        st.tuples(st.sampled_from([" ", " ", " | "]), inner, inner)
        | st.tuples(st.sampled_from(list(BOUNDS)), inner)
    ),
    max_leaves=4,
)
sentence = st.tuples(
    st.lists(st.sampled_from([*FORMS, ","]), min_size=1, max_size=6), st.integers(1, 12)
)


def written(node):
    match node:
        case ("=" | "!=" as sign, name, value, flags):
            return f'{name}{sign}"{value}"{flags}'
        case ("token", test):
            return f"[{written(test)}]"
        case ("!" | "morph" as sign, test):
            return f"{sign}({written(test)})"
        case (sign, one, other):
            return f"({written(one)}{sign}{written(other)})"
        case (repeat, inner):
            return f"({written(inner)}){repeat}"
    return node[0]


def holds(test, word):
    text, lemma, morphs = word
    match test:
        case ("=", name, value, flags):
            columns = dict(zip(["morph", "gloss", "cat"], zip(*morphs, strict=True), strict=True))
            if len(morphs) > 1:
                columns["gloss"] += ("-".join(columns["gloss"]),)
            found = {"word": [text], "lemma": [lemma], **columns}[name]
            fold = (lambda s: s.replace("á", "a")) if "d" in flags else str
            mode = re.IGNORECASE if "c" in flags else 0
            return any(each and re.fullmatch(fold(value), fold(each), mode) for each in found)
        case ("!=", *rest):
            return not holds(("=", *rest), word)
        case ("!", inner):
            return not holds(inner, word)
        case ("morph", inner):
            return any(holds(inner, (text, lemma, [morph])) for morph in morphs)
        case (sign, one, other):
            return (all if sign == "&" else any)([holds(one, word), holds(other, word)])


def ends(node, words, start):
    match node:
        case ("token", test):
            return {start + 1} if start < len(words) and holds(test, words[start]) else set()
        case ("[]",):
            return {start + 1} if start < len(words) else set()
        case (edge,):
            return {start} & {0 if edge == "<s>" else len(words)}
        case (" ", one, other):
            return {end for middle in ends(one, words, start) for end in ends(other, words, middle)}
        case (" | ", one, other):
            return ends(one, words, start) | ends(other, words, start)
        case (repeat, inner):
            found, places = set(), {start}
            for turn in range(BOUNDS[repeat][1] + 1):
                found |= places if turn >= BOUNDS[repeat][0] else set()
                places = {end for place in places for end in ends(inner, words, place)}
            return found


def naive(pattern, texts):
    for name, sentences in enumerate(texts, 1):
        for number, (tokens, unglossed) in enumerate(sentences, 1):
            places = [i for i, each in enumerate(tokens) if each != ","]
            words = [FORMS[tokens[i]] for i in places]
            words = [
                (*word[:2], [(word[0], None, None)]) if i + 1 == unglossed else word
                for i, word in zip(places, words, strict=True)
            ]
            for start, place in enumerate(places):
                if (end := max(ends(pattern, words, start), default=0)) > start:
                    yield f"{name}.{number}", place, places[end - 1] + 1


@settings(max_examples=150)
@given(
    st.lists(st.lists(sentence, min_size=1, max_size=5), min_size=1, max_size=3),
    st.lists(patterns, min_size=6, max_size=6),
)
def test_random_queries_give_what_a_naive_matcher_gives(texts, patterns):
    with tempfile.TemporaryDirectory() as folder:
        files = {"langs": "id x\nrom r\n", "roms/r": "a' \\(e1)\n", "x/lexicon": LEXICON}
        for name, sentences in enumerate(texts, 1):
            blocks = (f"w {' '.join(w)}\nug {ug} / {len(w)}\n" for w, ug in sentences)
            files[f"x/txt/{name}"] = "\n".join(blocks)
        for name, content in files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_text(content)
        language = Corpus(folder)["x"]
        for pattern in patterns:
            hits = query([language], written(pattern)).hits
            found = [(str(hit.loc), hit.position, hit.end) for hit in hits]
            assert found == list(naive(pattern, texts)), written(pattern)


def matched(language, cql, **scope):
    return [hit.match for hit in query([language], cql, scope=Scope(**scope)).hits]


def test_punctuation_is_skipped_and_shown(deu):
    assert matched(deu, '<s> [lemma="Tag"]{2} </s>') == ["Tach, Tag"]


def test_a_form_may_be_composed_decomposed_or_keystrokes(deu):
    for typed in ('"Bär"', unicodedata.normalize("NFD", '"B[ä]r"'), "'Ba\"r'", '"bar"%cd'):
        assert matched(deu, typed) == ["Bär"]


def test_a_sense_is_named_by_its_designator(deu):
    assert [str(h.loc) for h in query([deu], '[sense=="Bank.1"]').hits] == ["3.1"]
    assert len(matched(deu, '"Bank"')) == 2


def test_an_edited_gloss_shows_in_the_next_query(story, deu):
    assert matched(deu, '[gloss="bench"]') == ["Bank"]
    (story / "deu/lexicon").write_text("id er\ng bench\n")
    assert matched(deu, '[gloss="bench"]') == ["er"]


def test_filters_by_text_speaker_and_inherited_metadata(deu):
    deu.txt["2"].change(0, sp="A")
    deu.toc["3"].change({"sp": "B", "ty": "chapter"})
    assert (
        matched(deu, "<s> []", texts=["3"]) == matched(deu, "<s> []", speakers=["b"]) == ["Eines"]
    )
    assert matched(deu, "<s> []", metadata={"type": "sto.*"}) == ["Der", "Tach"]
    with pytest.raises(UsageError, match="no text has the key 'genre'"):
        matched(deu, "[]", metadata={"genre": "x"})


def test_a_selective_query_opens_only_the_texts_that_may_match(deu, monkeypatch):
    matched(deu, '[gloss="bank"]')
    opened = []
    monkeypatch.setattr(
        "slfcorpus.corpus.concordance.excerpts", lambda d, f, n: opened.append(f) or []
    )
    monkeypatch.setattr("slfcorpus.corpus.concordance.Sentences", None)
    matched(deu, '[word!="x"] [morph(form="Bank" & gloss="bank")]')
    assert [Path(file).name for file in opened] == ["3"]


@pytest.mark.parametrize(
    ("cql", "column"),
    [
        ('[glos="PL"]', 2),
        ('"a" [gloss="PL"', 16),
        ('"a" "b', 5),
        ('"a(b"', 5),
        ("[]{2,1}", 3),
        ("Tag", 1),
    ],
)
def test_a_syntax_error_points_at_its_place(story, slf, cql, column):
    run = slf("query", story, cql)
    assert (run.code, run.err.splitlines()[1:]) == (2, [f"  {cql}", " " * (column + 1) + "^"])


@pytest.mark.parametrize("pattern", ["(a|aa|a?a)+(?<!a)b?", "((a{999}){999}){999}"])
def test_a_runaway_pattern_is_stopped(deu, monkeypatch, pattern):
    monkeypatch.setattr(values, "MOST_SECONDS", 0.05)
    deu.txt["2"].append("a" * 80)
    with pytest.raises(LimitError, match="was stopped"):
        matched(deu, f'"{pattern}"')


def test_repeats_within_repeats_are_stopped(deu, monkeypatch):
    monkeypatch.setattr("slfcorpus.search.matching._MOST_STEPS", 1000)
    with pytest.raises(LimitError, match="was stopped"):
        matched(deu, "(" * 9 + "[]?" + "){9}" * 9)


def test_a_lemma_gathers_the_allomorphs_of_a_headword(deu):
    deu.lexicon.add("-es", lemma="s")
    assert matched(deu, '[lemma="s"]') == matched(deu, '[morph(lemma="s")]') == ["Tages"]
