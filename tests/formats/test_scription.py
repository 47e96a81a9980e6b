"""The samples are model-written, in a made-up language."""

import contextlib
import json
from difflib import SequenceMatcher

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slfcorpus import FormatError, LimitError, SlfError, formats
from slfcorpus.interlinear.leipzig import annotated, segmented
from slfcorpus.interlinear.nested import unpack


def read(content, faults=(), **options):
    """Parse, check what was reported, and check that export and import change nothing."""
    problems = []
    [text] = formats.loads(content, "scription", problems=problems, **options)
    assert [(p.code.removeprefix("scription-"), p.line) for p in problems] == list(faults)
    assert formats.loads(formats.dumps(text, "scription"), "scription") == [text]
    return text


def phrase(content, faults=(), **options):
    [only] = read(content, faults, **options).phrases
    return only


def morphs(word):
    return [(morph.form, morph.gloss) for morph in word.morphs]


def summary(each):
    return each.text, [annotated(word) for word in each.lexical_words], each.translation


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("tako mi\nmy dog", ("tako mi", [None, None], "my dog")),
        ("tak-o\ndog-PL\ndogs", ("tako", ["dog-PL"], "dogs")),
        ("tago mi\ntak-o  mi\ndog-PL 1SG\nmy dogs", ("tago mi", ["dog-PL", "1SG"], "my dogs")),
        ("\\txn tago\n\\m tak-o\n\\gl dog-PL\n\\tln dogs", ("tago", ["dog-PL"], "dogs")),
        ("\\TXN\ttago \n\\m\xa0  tak-o\n\\gl  dog-PL\n\\tln dogs", ("tago", ["dog-PL"], "dogs")),
        ("\\txn sela\n\\gl\n\\tln hello", ("sela", [None], "hello")),
        ("\\txn sela\n\\tln", ("sela", [None], None)),
    ],
)
def test_default_and_coded_schemas(content, expected):
    assert summary(phrase(content)) == expected


def test_the_first_utterance_sets_the_schema_and_an_override_lasts_for_one():
    text = read("\\trs A.\n\\lit one\n\n\\txn b\n\\tln two\n \nC!\nthree\nAB: a note")
    assert [
        (p.text, p.items.get("lit"), p.translation, p.items.get("n")) for p in text.phrases
    ] == [
        ("A.", "one", None, None),
        ("b", None, "two", None),
        ("C!", "three", None, "AB: a note"),
    ]


def test_a_schema_without_data_is_no_utterance():
    assert summary(phrase("\\txn\n\\m\n\\gl\n\\tln\n\nab\na-b\nx-Y\nz")) == ("ab", ["x-Y"], "z")


@pytest.mark.parametrize("title", ["No", "1.10", "2020-01-02", "How it began"])
def test_the_header_keeps_what_was_typed(title):
    text = read(f"---\ntitle: {title}\naccess:\n  - open: yes\n---\n")
    assert (text.title, text.phrases) == (title, [])
    assert unpack(text.items.get("access")) == [{"open": "yes"}]


def test_a_broken_header_is_kept():
    assert read("---\ntitle: A: b\n---\n", [("header", 2)]).title == "A: b"


def test_a_header_that_expands_without_bound_is_refused():
    aliases = "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(30))
    with pytest.raises(LimitError):
        formats.loads(f"---\na0: &a0 x\n{aliases}---\n")


def test_every_line_type():
    each = phrase(
        "# Made-up (isolate)\n\\sp AB\n\\trs-dft tago..\n\\txn-ipa tago\n\\phon taɣo\n\\w tago\n"
        "\\m tak-o\n\\gl dog-PL\n\\wlt some.dogs\n\\lit dogs many\n\\tln-en dogs\n\\tln-es perros\n"
        "\\n AB: Plural?\n\\n-swa Mbwa.\n\\n Again.\n\\s Notebook 2\n\\t 10.123 - 20.456\n"
        "\\zz kept",
        [("codes", 18)],
    )
    assert (each.start, each.end, each.words[0].local.get("lit")) == (10.123, 20.456, "some.dogs")
    assert set(each.items) == {
        *[("meta", "Made-up (isolate)", ""), ("sp", "AB", ""), ("trs", "tago..", "dft")],
        *[("txn", "tago", "ipa"), ("phon", "taɣo", ""), ("lit", "dogs many", "")],
        *[
            ("g", "dogs", "en"),
            ("g", "perros", "es"),
            ("cite", "Notebook 2", ""),
            ("zz", "kept", ""),
        ],
        *[("n", "AB: Plural?", ""), ("n", "Mbwa.", "swa"), ("n", "Again.", "")],
    }


def test_several_orthographies_and_gloss_languages():
    [word] = phrase("\\m-a sh-o\n\\m-ipa ʃ-o\n\\gl-en dog-PL\n\\gl-es perro-PL").words
    assert (annotated(word, lang="es"), word.local.get("m", "ipa")) == ("perro-PL", "ʃ-o")


def test_bracketed_words_are_one():
    each = phrase("\\trs Mi na [Big Hill].\n\\txn mi na [Big Hill]\n\\gl 1SG at NAME")
    assert [(w.form, w.items.get("g")) for w in each.words][1:] == [
        ("na", "at"),
        ("Big Hill", "NAME"),
    ]


@pytest.mark.parametrize(
    ("form", "gloss", "expected"),
    [
        ("ta-ku=la", "go-3SG.PST=Q", [("ta", "go"), ("ku", "3SG.PST"), ("la", "Q")]),
        ("ta~taku", "IT~go", [("ta", "IT"), ("taku", "go")]),
        ("t<in>aku", "<PFV>go", [("taku", "go"), ("in", "PFV")]),
        ("ta<n>k-u", "go<PRS>-INF", [("tak", "go"), ("n", "PRS"), ("u", "INF")]),
        ("so-mi-ke-la", "see-1SG-3PL-see", [("so…la", "see"), ("mi", "1SG"), ("ke", "3PL")]),
        ("k-i-l-i-m", "hut-PL-hut-PL-hut", [("k…l…m", "hut"), ("i…i", "PL")]),
        ("i-k-i", "PL^1-hut-PL^2", [("i", "PL^1"), ("k", "hut"), ("i", "PL^2")]),
        ("ta‑ta-ku", "drum-2>1", [("ta‑ta", "drum"), ("ku", "2>1")]),
        ("a--b", "x--Y", [("a", "x"), ("b", "Y")]),
    ],
)
def test_leipzig_rules(form, gloss, expected):
    [word] = phrase(f"# A label\n{form}\n{gloss}\nx").words
    assert (morphs(word), segmented(word), annotated(word)) == (expected, form, gloss)


@pytest.mark.parametrize("mark", "-~")
def test_a_lone_boundary_is_a_placeholder(mark):
    assert summary(phrase(f"ta ku\nta {mark}\ngo {mark}\nx")) == ("ta ku", ["go", None], "x")


def test_emphasis_is_no_part_of_the_data_and_is_written_again():
    text = read("*ta*go mi\n*tak*-o mi\n*dog*-PL ***\nmy *dogs")
    assert summary(text.phrases[0]) == ("tago mi", ["dog-PL", "***"], "my dogs")
    assert "\\m   *tak*-o mi" in formats.dumps(text, "scription")


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("\\trs A.\n\\txn b\n\\w c", "c"),
        ("\\trs A.\n\\txn b", "b"),
        ("\\trs A.\n\\txn b b", "A."),
        ("\\trs A a.", "de"),
    ],
)
def test_the_words_come_from_the_first_line_that_aligns(lines, words):
    assert phrase(f"{lines}\n\\m d-e\n\\gl x-Y").text == words


def test_a_comma_never_takes_a_morphs_column():
    assert summary(phrase("ab, c\na b c\nx y z\nt")) == ("a b c", ["x", "y", "z"], "t")


def test_punctuation_on_the_morphemes_line_is_no_part_of_a_word():
    text = read("a-b, c.\nx-Y z\nt")
    assert [word.form for word in text.phrases[0].words] == ["ab", ",", "c", "."]
    assert morphs(text.phrases[0].words[0]) == [("a", "x"), ("b", "Y")]
    assert "\\m   a-b, c." in formats.dumps(text, "scription")


def test_a_note_keeps_its_place_in_the_schema():
    second = read("\\txn a\n\\n b\n\\tln c\n\nd\nnote\nfree").phrases[1]
    assert (second.items.get("n"), second.translation) == ("note", "free")


def test_a_short_utterance_is_read_by_its_shape():
    text = read("a-b\nx-Y\nt\n\nc-d\nz-Y\n\nef\nfree")
    assert [summary(p) for p in text.phrases[1:]] == [("cd", ["z-Y"], None), ("ef", [None], "free")]


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ("\\txn a\n\\tln b\n\\tln-es c", ("code", 2)),
        ("\\txn a\n\\phon-x b", ("code", 2)),
        ("\\m a\n\\gl x\u2011y", ("gloss", 2)),
        ("\\m a-b", ("gloss", 1)),
        ("\\m a-b\n\\gl-en x-Y\n\\gl-es x", ("morphs", 3)),
    ],
)
def test_what_the_description_forbids_is_reported_and_written_back(content, fault):
    assert formats.dumps(read(content, [fault]), "scription").split() == content.split()


def test_codes_that_give_no_words_are_asked_about():
    with pytest.raises(FormatError, match="--code txn=tx --code m=mb --code gl=ge --code tln=ft"):
        formats.loads("\\tx ab\n\\mb a-b\n\\ge x-Y\n\\ft z", "scription")


def test_export_aligns_columns_and_invents_no_line():
    written = formats.dumps(read("tə̀k-o mi\nhound-PL 1SG\nmy dogs"), "scription")
    assert written == "\\m   tə̀k-o    mi\n\\gl  hound-PL 1SG\n\\tln my dogs\n"


@pytest.mark.parametrize(
    ("content", "fault", "kept"),
    [
        ("\\m a b\n\\gl x", ("words", 2), ("gl", "x", "")),
        ("\\txn a\n\\sp A B", ("speaker", 2), ("sp", "A B", "")),
        ("\\txn a\n\\t 1-2", ("time", 2), ("t", "1-2", "")),
    ],
)
def test_a_fault_is_reported_and_its_line_kept(content, fault, kept):
    problems = []
    [text] = formats.loads(content, problems=problems)
    assert [(p.code.removeprefix("scription-"), p.line) for p in problems] == [fault]
    assert kept in text.phrases[0].items


def test_bad_and_mixed_codes_lose_nothing():
    assert phrase("\\txn a\n\\tlñ b", [("code", 2)]).items.get("n") == "\\tlñ b"
    assert read("a\nb\n\n\\txn c\nd", [("mixed", 5)]).phrases[1].translation == "d"


def test_only_the_misaligned_word_goes_unanalysed():
    first, second = phrase("a-b c-d\nx-Y z\nt", [("morphs", 2)]).words
    assert (morphs(first), morphs(second)) == ([("a", "x"), ("b", "Y")], [])
    assert second.local == [("m", "c-d", ""), ("g", "z", "")]


def test_a_files_own_codes_are_asked_for_and_mapped():
    content = "\\t Tago.\n\\m tak-o\n\\p N-SFX\n\\g dog-PL\n\\l Dogs."
    with pytest.raises(FormatError, match="--code txn=t --code gl=g --code tln=l --code pos=p"):
        formats.loads(content)
    each = phrase(content, codes={"txn": "t", "gl": "g", "tln": "l", "pos": "p"})
    assert (*summary(each), annotated(each.words[0], "c")) == (
        "Tago.",
        ["dog-PL"],
        "Dogs.",
        "N-SFX",
    )


def test_five_uncoded_lines_need_a_schema():
    content = "Tago.\ntak-o\ndog-PL\ndogs\nDogs."
    with pytest.raises(FormatError, match="--schema trs,m,gl,wlt,tln"):
        formats.loads(content)
    assert summary(phrase(content, schema=["trs", "m", "gl", "wlt", "tln"]))[2] == "Dogs."


PIECES = ["\\m ", "\\gl ", "\\txn ", "\\t ", "\\pos ", "---\n", "a: ", "\n", "\n", *" ab-~<>[]*#,&"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=40))
def test_any_input_gives_a_text_or_our_error(pieces):
    with contextlib.suppress(SlfError):
        [text] = formats.loads("".join(pieces), "scription")
        [again] = formats.loads(formats.dumps(text, "scription"), "scription")
        assert len(again.phrases) == len(text.phrases)


def test_nuuchahnulth_agrees_with_the_json_beside_it(real):
    def plain(pairs):
        return tuple(sorted((form.strip("[]"), gloss.strip("[]")) for form, gloss in pairs))

    words, differing = 0, []
    for path in sorted((real / "scription/nuuchahnulth").glob("*.txt")):
        [text] = formats.load(path)
        reference = json.loads((real / f"dlx/nuuchahnulth/{path.stem}.json").read_bytes())
        for each, utterance in zip(text.phrases, reference["utterances"], strict=True):
            ours = [plain(morphs(word)) for word in each.lexical_words]
            theirs = [
                plain((m["transcription"]["default"], m["gloss"]) for m in w.get("morphemes", []))
                for w in utterance.get("words", [])
            ]
            words += len(theirs)
            for kind, a, b, c, d in SequenceMatcher(None, theirs, ours).get_opcodes():
                label = path.stem, each.items.get("meta")
                differing += [(*label, w, ours[c:d]) for w in theirs[a:b] if kind != "equal"]
    print(*differing, sep="\n")
    assert words == 3951
    assert len(differing) <= words * 0.005


CLIMBED = "ni-kari lumi-n\n1SG-see cat-ACC\nI see the cat.\n\n"
SEEN = ("nikari lumin", ["1SG-see", "cat-ACC"], "I see the cat.")


@pytest.mark.parametrize(
    ("first", "faults"),
    [
        ("The cat\n\n", [("title", 1)]),
        ("The cat\nA story\n\n", [("title", 1)]),
        ("Ho!\nHello!\n\n", []),
    ],
)
def test_an_unglossed_first_block_does_not_decide_for_the_others(first, faults):
    head, *rest = read(first + CLIMBED * 2 + "mira\ndog\nA dog.\n", faults).phrases
    assert head.text == first.split("\n")[0]
    assert list(map(summary, rest)) == [SEEN, SEEN, ("mira", ["dog"], "A dog.")]


def test_glosses_without_a_translation_are_no_translation():
    assert summary(phrase("ni-kari lumi-n\n1SG-see cat-ACC\n")) == (*SEEN[:2], None)
    assert phrase("lumi-lumi toka\nKitty-cats ran.\n").translation == "Kitty-cats ran."


@pytest.mark.parametrize(
    "example",
    [
        "ni-kari\n1SG-see\nlumi-n\ncat-ACC\n",
        "nikari lumin\nni-kari\n1SG-see\nlumi-n\ncat-ACC\n",
        "nikari\nni-kari\n1SG-see\nlumin\nlumi-n\ncat-ACC\n",
    ],
)
def test_a_long_example_goes_on_below_itself(example):
    text = read(f"{example}I see the cat.\n\n{example}I see the cat.\nSaid twice\n")
    assert list(map(summary, text.phrases)) == [SEEN, SEEN]
    assert text.phrases[1].items.get("n") == "Said twice"


def test_glosses_that_a_schema_makes_something_else_are_reported():
    problems = []
    formats.loads("\\txn Ho!\n\\tln Hello!\n\n" + CLIMBED, "scription", problems=problems)
    assert [(p.code, p.line) for p in problems] == [("scription-gloss", 5)]
    formats.loads("\\txn ni-kari\n\\gl 1SG-see\n", "scription", problems=problems)
    assert "divided like the glosses" in problems[-1].message
    formats.loads("ni-kari\n1SG-see\nseeing\nI see it.\n", problems=problems)
    assert (problems[-1].code, problems[-1].line) == ("scription-gloss", 3)


def test_a_list_of_examples_may_be_numbered_with_periods():
    text = read(f"1. {CLIMBED}2. {CLIMBED}")
    assert [(each.items.get("ref"), summary(each)) for each in text.phrases] == [
        ("1.", SEEN),
        ("2.", SEEN),
    ]


def test_a_line_of_categories_is_no_translation():
    only = phrase("ni-kari lumi-n\n1SG-see cat-ACC\npfx-V N-sfx\nI see the cat.\n")
    assert (summary(only), annotated(only.words[1], "c")) == (SEEN, "N-sfx")


def test_a_prompt_above_the_morphs_is_reported():
    phrase("I see the cat.\nni-kari lumi-n\n1SG-see cat-ACC\n", [("words", 1)])
