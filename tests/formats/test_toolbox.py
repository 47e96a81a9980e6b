"""The samples are model-written, in a made-up language."""

import contextlib
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import FormatError, SlfError, formats
from slfcorpus.errors import UsageError
from slfcorpus.formats import toolbox
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.leipzig import annotated, segmented, word_gloss

STORY = r"""\_sh v3.0  400  Text
\id The heron
\nt Told at the
river.

\ref heron.1
\tx Nakami,           selo     tu
\mb na-  kam     -i   selo     tu
\ge 1SG- look at -PST heron    and
\ps agr- v       -tam n        conj

\tx wepa.
\mb wep -a
\ge fly -PRS
\ps v   -tam

\ft I looked at the heron,
and it flies.
\nt first
\nt second

\ref heron.2
\tx Selo miru.
\ft
"""


def load(content, faults=(), **options):
    problems = []
    [text] = formats.loads(content, problems=problems, **options)
    found = [(p.code.removeprefix("toolbox-"), p.line) for p in problems if p.severity != "note"]
    assert found == list(faults)
    return text


def phrase(content, faults=(), **options):
    [only] = load("\\ref 1\n" + content, faults, format="toolbox", **options).phrases
    return only


def analyses(each):
    return [(word.form, segmented(word), word_gloss(word)) for word in each.lexical_words]


def glosses(each):
    return [word_gloss(word) for word in each.lexical_words]


def test_a_wrapped_record_is_one_sentence():
    text = load(STORY)
    first, second = text.phrases
    assert (text.title, text.items.get("n")) == ("The heron", "Told at the river.")
    assert first.text == "Nakami, selo tu wepa."
    assert analyses(first) == [
        ("Nakami", "na-kam-i", "1SG-look at-PST"),
        ("selo", "selo", "heron"),
        ("tu", "tu", "and"),
        ("wepa", "wep-a", "fly-PRS"),
    ]
    assert annotated(first.words[0], "c") == "agr-v-tam"
    assert [morph.items.get("ty") for morph in first.words[0].morphs] == ["prefix", None, "suffix"]
    assert [item[:2] for item in first.items] == [
        ("ref", "heron.1"),
        ("g", "I looked at the heron, and it flies."),
        ("n", "first"),
        ("n", "second"),
    ]
    assert (second.text, glosses(second), second.translation) == ("Selo miru.", [None] * 2, None)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize("measure", [len, lambda cell: len(cell.encode())])
def test_columns_are_found_however_they_were_measured(tmp_path, encoding, form, measure):
    columns = [("sélömè", "sélömè", "grey heron"), ("àñó", "", ""), ("tú", "tú", "and so")]
    columns += [("wépà", "wép", "fly off"), ("", "-à", "-PRS")]
    columns = [[unicodedata.normalize(form, cell) for cell in column] for column in columns]
    lines = ["\\ref 1"]
    for row, marker in enumerate(("tx", "mb", "ge")):
        cells = (c[row] + " " * (max(map(measure, c)) + 1 - measure(c[row])) for c in columns)
        lines.append(f"\\{marker} {''.join(cells)}")
    content = "\n".join(lines)
    content = unicodedata.normalize("NFC", content) if encoding == "cp1252" else content
    (tmp_path / "t.txt").write_text(content, encoding)
    [text] = formats.load(tmp_path / "t.txt", encoding=encoding)
    assert glosses(text.phrases[0]) == ["grey heron", None, "and so", "fly off-PRS"]


def test_a_file_that_mixes_nfc_and_nfd_is_measured_as_saved(tmp_path):
    lines = "\\ref 1\n\\mb se\u0301l\xf6 ka\u0300m\xe9 tu\n\\ge a heron to look and\n"
    (tmp_path / "t.txt").write_text(lines, "utf-8")
    [text] = formats.load(tmp_path / "t.txt")
    assert glosses(text.phrases[0]) == ["a heron", "to look", "and"]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("t nakami tu|m na- kam -i tu|g 1SG- see -PST and", ["1SG-see-PST", "and"]),
        ("t nakami tu|m na-kam=i tu|g 1SG-see=PST and", ["1SG-see=PST", "and"]),
        ("tx kumam|mb k<um>am|ge <AV>see", ["<AV>see"]),
        ("tx kami tu|mb kam -i tu|ge look at -PST and", ["look at-PST", "and"]),
        ("tx kami\ttu|mb kam\t-i\ttu|ge look at\t-PST\tand so", ["look at-PST", "and so"]),
        ("tx  kami         tu|m   kam     -i   tu|gls look at -PST and", ["look at-PST", "and"]),
        ("tx nakam ! selotu|mb na kam selo - tu|ge 1SG see heron - PL", ["1SG-see", "heron-PL"]),
        ("tx kami - tu|mb kam -i - tu|ge see -PST - and", ["see-PST", "and"]),
        ("mb selo tu  wep|ge heronand fly|ps n    cj  v", ["heron", "and", "fly"]),
        ("tx selo mi  tu|mb selo mi  tu|ge bittern  and", ["bittern", "and"]),
        ("tx selo  miru tu|ge heron      and", ["heron", None, "and"]),
        ("tx selo , tu|ge heron and", ["heron", "and"]),
        ("tx selo\ntu|mb selo tu|ge heron\nand", ["heron", "and"]),
        ("tx selo tu|mb selo|ge heron|mb tu|ge and", ["heron", "and"]),
        ("tx selo|tx tu|mb selo tu|ge heron and", ["heron", "and"]),
        ("mb kam -i tu|ge see -PST and", ["see-PST", "and"]),
        ("tx Selo, tu.|wd selo tu|mb selo tu|ge heron and", ["heron", "and"]),
        ("tx kami.|mb kam -i .|ge see -PST .", ["see-PST"]),
    ],
)
def test_layouts(lines, expected):
    assert glosses(phrase("\\" + lines.replace("|", "\n\\"))) == expected


def test_a_failed_lookup_is_no_gloss():
    each = phrase("\\tx miru  mirui     tu\n\\mb *miru *miru -i   ***\n\\ge ***   ***   -PST ***")
    assert analyses(each) == [
        ("miru", None, None),
        ("mirui", "miru-i", "??-PST"),
        ("tu", None, None),
    ]


def test_a_line_that_does_not_fit_is_kept_and_reported():
    each = phrase("\\tx selo tu\n\\mb selo tu\n\\ge a big bird too\n\\ps n conj", [("columns", 4)])
    assert each.items.get("gl") == "a big bird too"
    assert [annotated(word, "c") for word in each.words] == ["n", "conj"]
    each = phrase("\\tx selo tu\n\\mb x y z\n\\ge a b c", [("columns", 3)])
    assert (each.text, each.items.get("m"), each.items.get("gl")) == ("selo tu", "x y z", "a b c")


def test_further_languages_are_tagged_by_marker_or_by_code():
    content = "\\tx selo tu\n\\mb selo tu\n\\ge heron and\n\\gf héron et\n\\ft A.\n\\ftf B."
    each = phrase(content)
    assert [item[1:] for item in each.words[0].morphs[0].items] == [
        ("heron", ""),
        ("héron", "x-gf"),
    ]
    assert (each.translation, each.items.get("g", "x-ftf")) == ("A.", "B.")
    each = phrase(content, codes={"gl-fr": "gf", "tln-fr": "ftf"})
    assert (word_gloss(each.words[1], "fr"), each.items.get("g", "fr")) == ("et", "B.")


def test_other_markers_are_kept_and_named():
    problems = []
    content = "\\ref 1\n\\tx kami tu\n\\mb kam -i tu\n\\lg A -B A\n\\ft So.\n\\qq Why?\n\\par x"
    [[each]] = [text.phrases for text in formats.loads(content, problems=problems)]
    assert [word.local.get("lg") for word in each.words] == ["A -B", "A"]
    assert (each.items.get("qq"), each.items.get("code.par")) == ("Why?", "x")
    assert [(p.severity, "\\lg \\qq \\par" in p.message) for p in problems] == [("note", True)]


def test_unknown_markers_are_refused_until_they_are_mapped():
    content = "\\_sh v3.0  400  Mine\n\\no 1\n\\aa selo\n\\bb heron\n\\cc A heron.\n\\no 2\n\\aa tu"
    with pytest.raises(FormatError, match=r":2: .*\\no \\aa \\bb \\cc.*--code txn="):
        load(content)
    first, second = load(content, codes={"txn": "aa", "gl": "bb", "tln": "cc", "ref": "no"}).phrases
    assert (glosses(first), first.translation, second.text) == (["heron"], "A heron.", "tu")
    load(STORY, [("code", None)], codes={"gl": "zz"})
    with pytest.raises(UsageError, match="'ge' is no code"):
        load(STORY, codes={"ge": "gl"})


def test_several_texts_become_an_aggregate():
    one = "\\name {0}\n\\id {1}\n\\ref 1\n\\t selo\n\\f A heron.\n\n"
    text = load(one.format("First", "a") + one.format("Second", "b") + "\\id c\n")
    found = [(each.title, each.items.get("ref"), len(each.phrases)) for each in text.children]
    assert found == [("First", "a", 1), ("Second", "b", 1), ("c", None, 0)]


@pytest.mark.parametrize(
    "content",
    [
        "t selo|g heron|t tu|g and|f One.|t wepa|f Two.",
        "tx selo tu|tx wepa",
        "id 1|tx selo tu|ft One.|id 2|tx wepa|ft Two.",
        "ref|tx selo tu|ref|ref|tx wepa",
        "id A|tx selo tu|ft One.|ref 2|tx wepa",
        "ref 1|tx selo tu|mb selo tu|id 7 8|ge heron and|ref 2|tx wepa|mb wepa|id 9|ge fly",
    ],
)
def test_sentences_are_found_whatever_labels_them(content):
    text = load("\\" + content.replace("|", "\n\\"))
    assert [each.text for each in text.phrases] == ["selo tu", "wepa"]


def test_records_that_begin_with_their_recording():
    record = "\\aud heron.mov\n\\as {}\n\\ae {}\n\\tx nakami ipi, tu\n\\mr na kami i - pi tu\n"
    record += "\\mg 1SG- see 3SG - be and\n\\POS pro- v pro - v conj\n\n\\fg One.\n\\fgb Wan.\n\n"
    head = "\\_sh v3.0 485 SE Text\n\\itm heron.mov\n\\nt From a tape.\n\n"
    text = load(head + record.format(0, 2.5) + record.format(2.5, 4))
    assert (text.items.get("n"), text.media["video"].pathname) == ("From a tape.", "heron.mov")
    assert [(each.start, each.end) for each in text.phrases] == [(0, 2.5), (2.5, 4)]
    for each in text.phrases:
        assert glosses(each) == ["1SG-see", "3SG-be", "and"]
        assert each.items == [("g", "One.", ""), ("g", "Wan.", "x-fgb")]


def test_fieldnotes_that_begin_with_their_speaker():
    content = "\\sp G\n\\ft selo tu\n\\fg heron and\n\\ft wepa\n\\fg fly\n\\nrcfg Unsure.\n\n"
    first, second = load(content + "\\sp S\n\\ft kami\n\\fg saw\n\\ft I saw it.").phrases
    assert (first.items.get("sp"), glosses(first)) == ("G", ["heron", "and", "fly"])
    assert (first.items.get("nrcfg"), first.translation) == ("Unsure.", None)
    assert (second.items.get("sp"), second.text, second.translation) == ("S", "kami", "I saw it.")


@pytest.mark.parametrize(
    ("lines", "recording"),
    [
        (
            "\\ELANBegin 00:01:02.500\n\\ELANEnd 64\n\\ELANMediaURL file:///C:/a%20b.wav",
            "C:/a b.wav",
        ),
        ("\\aud tape 2.wav 62.5 64.0", "tape 2.wav"),
        ("\\ELANBegin 62,5\n\\ELANEnd 64\n\\sound rec\\a.mp3 62.5 64", "rec/a.mp3"),
    ],
)
def test_times_and_recordings(lines, recording):
    text = load(f"\\ref 1\n\\ELANParticipant Ana\n\\tx selo\n{lines}")
    [each] = text.phrases
    assert (each.start, each.end, text.media["audio"].pathname) == (62.5, 64, recording)
    assert each.items == [("ref", "1", ""), ("sp", "Ana", "")]


def test_times_that_cannot_be_used_are_kept():
    assert phrase("\\ELANBegin soon\n\\tx tu", [("time", 2)]).items.get("ELANBegin") == "soon"
    each = phrase("\\ELANBegin 5\n\\ELANEnd 4\n\\tx tu", [("time", 2)])
    assert (each.start, each.items.get("ELANEnd")) == (None, "4")


def test_a_marker_may_name_its_speaker():
    each = phrase("\\tx@Ana selo\n\\ge@Ana heron")
    assert (each.items.get("sp"), glosses(each)) == ("Ana", ["heron"])


def test_markers_may_be_indented():
    assert glosses(phrase("  \\tx selo\n\t\\ge heron")) == ["heron"]


@pytest.mark.parametrize(
    "content",
    [
        "",
        "\\_sh v3.0  400  MDF 4.0\n\\lx selo\n\\ge heron\n\\ref 1\n\\tx selo tu",
        "\\t selo\n\\m selo\n\\g heron\n\\l A heron.",
        "\\ref 1\n\\txn selo\n\\tln A heron.",
        "---\ntitle: A\n---\n\\ref 1\n\\tx selo",
        "\\documentclass{article}",
    ],
)
def test_other_formats_are_not_claimed(content):
    assert not toolbox.recognizes(Source(content))


def test_a_dictionary_is_refused():
    with pytest.raises(FormatError, match="dictionary"):
        formats.loads("\\lx selo\n\\ge heron", "toolbox")


MARKERS = ["_sh", "id", "name", "ref", "tx", "wd", "mb", "mb", "ge", "ge", "gf", "ps", "lg", "ft"]
MARKERS += ["fg", "sp", "as", "ae", "aud", "tx@A"]
CELLS = st.sampled_from([*"-=<>*.,1 \t\né", "\u0301", "***", "ka", "-i", "na-", "  ", "a.wav", "ж"])
FIELDS = st.tuples(st.sampled_from(MARKERS), st.lists(CELLS, max_size=9).map("".join))


@settings(max_examples=300)
@given(st.lists(FIELDS.map(lambda pair: "\\{} {}\n".format(*pair))).map("".join) | st.text())
def test_any_input_gives_a_result_or_our_own_error(content):
    toolbox.recognizes(Source(content))
    with contextlib.suppress(SlfError):
        formats.loads(content, "toolbox")


def test_an_import_shows_what_was_read(slf, tmp_path):
    (tmp_path / "heron.txt").write_text(STORY, "utf-8")
    assert slf("import", tmp_path / "c", tmp_path / "heron.txt", "--strict").code == 0
    assert slf("check", tmp_path / "c").code == 0
    first, _ = slf("show", tmp_path / "c", "--format", "json").json
    assert [word["gloss"] for word in first["words"]] == glosses(load(STORY).phrases[0])


@pytest.fixture(scope="module")
def sentences(real):
    """A function from a file under toolbox/ to each of its texts' sentences."""
    cache = {}

    def read(name):
        if name not in cache:
            [text] = formats.load(real / "toolbox" / name)
            cache[name] = [each.phrases for each in text.children or [text]]
        return cache[name]

    return read


# Splitting at spaces gives more, because it counts punctuation, hyphens and failed lookups.
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("kakabe/kakabe.txt", (8, 551, 7327, 8475)),
        ("poio/toolbox.txt", (16, 295, 2645, 4644)),
        ("pemon/pem_txt_sb.db", (1, 7, 39, 55)),
        ("pemon/pem_txt_tb.txt", (1, 2, 27, 37)),
    ],
)
def test_real_counts(sentences, name, expected):
    phrases = [each for text in sentences(name) for each in text]
    words = [word for each in phrases for word in each.lexical_words]
    morphs = sum(len(word.morphs) for word in words)
    assert (len(sentences(name)), len(phrases), len(words), morphs) == expected


@pytest.mark.parametrize(
    ("name", "place", "expected"),
    [
        ("kakabe/kakabe.txt", (0, 1), ("kéle-la", "kéle-la", "call-GER")),
        ("kakabe/kakabe.txt", (0, 2), ("kín-na-ma", "kín-la-ma", "bite-GER-PASS")),
        ("kakabe/kakabe.txt", (0, 2), ("t'", "báti", "PRF")),
        ("kakabe/kakabe.txt", (0, 4), ("dende", None, None)),
        ("poio/toolbox.txt", (0, 2), ("bun", "b-u-n", "III-do, make-PFT")),
        ("poio/toolbox.txt", (0, 4), ("oxeya", None, None)),
        ("poio/toolbox.txt", (0, 4), ("keziyiqno", "keziyiq-no", "meet.II-PFT?")),
        ("poio/toolbox.txt", (15, 14), ("hało", "hało", "this.OBL")),
        ("pemon/pem_txt_sb.db", (0, 6), ("teratüy", "t-eratü-y", "PTCP-turn-PTCP")),
        ("pemon/pem_txt_tb.txt", (0, 1), ("e'pötü'pö", "esi-pötü-'pö", "be-PLAC-PST")),
    ],
)
def test_real_words(sentences, name, place, expected):
    assert expected in analyses(sentences(name)[place[0]][place[1]])


def test_of_the_real_files_only_toolbox_texts_are_claimed(real):
    paths = [
        p for folder in ("toolbox", "scription", "sigmorphon") for p in (real / folder).rglob("*.*")
    ]
    claimed = [p.name for p in paths if toolbox.recognizes(Source(p.read_text("utf-8", "replace")))]
    assert sorted(claimed) == ["kakabe.txt", "pem_txt_sb.db", "pem_txt_tb.txt", "toolbox.txt"]


@pytest.mark.parametrize(
    "record",
    [
        "\\ref r{0}\n\\id i{0}\n\\tx selo\n\\ft heron\n",
        "\\ref r{0}\n\\tx selo\n\\ft heron\n\\id i{0}\n",
    ],
)
def test_an_id_in_every_record_labels_its_sentence(record):
    text = load("\n".join(map(record.format, "123")))
    labels = [[item.value for item in each.items.of_type("ref")] for each in text.phrases]
    assert labels == [["r1", "i1"], ["r2", "i2"], ["r3", "i3"]]
    assert {(each.text, each.translation) for each in text.phrases} == {("selo", "heron")}


def test_an_id_above_the_records_still_begins_a_text():
    records = "\\ref 1\n\\id a\n\\tx selo\n\\ref 2\n\\id b\n\\tx tu\n"
    text = load(f"\\id One\n{records}\\id Two\n{records}")
    assert [(each.title, len(each.phrases)) for each in text.children] == [("One", 2), ("Two", 2)]


@pytest.mark.parametrize("lines", ["", "\\mb selo, wep -a #oa\n\\ge heron fly -PRS far\n"])
def test_a_pause_mark_is_punctuation(lines):
    [phrase] = load("\\ref 1\n\\tx selo,# wepa# #oa.#\n" + lines).phrases
    assert [word.form for word in phrase.words] == ["selo", ",#", "wepa", "#", "#oa", ".#"]
    morphs = [morph.form for word in phrase.words for morph in word.morphs]
    assert morphs == ["selo", "wep", "a", "#oa"] * bool(lines)


def test_a_clause_mark_is_no_morph():
    lines = "\\ref 1\n\\tx Selo wepa.\n\\mb # selo wep -a %\n\\ge # heron fly -PRS %\n"
    words = load(lines).phrases[0].lexical_words
    assert [(segmented(w), annotated(w), w.local.get("breaks")) for w in words] == [
        ("selo", "heron", "#_"),
        ("wep-a", "fly-PRS", "_%"),
    ]


def test_a_gloss_is_not_cut_where_the_columns_meet_by_chance():
    content = (
        "\\tx kaminari     selo       tu\n"
        "\\mb kami -na -ri selo       tu\n"
        "\\ge girl -DM herdsman in it and\n"
        "\\ps n    -d  -n  n          conj\n"
    )
    each = phrase(content, [("columns", 4)])
    assert each.items.get("gl") == "girl -DM herdsman in it and"


def lines(text):
    return "\\" + text.replace("¦", "\n\\")


@pytest.mark.parametrize(
    ("marker", "tag"),
    [("gn", "x-national"), ("gd", "x-gd"), ("g_Mal", "x-mal"), ("gl-es", "es"), ("g_Fre", "fr")],
)
def test_a_marker_is_a_language_tag_only_if_it_names_the_language(marker, tag):
    each = phrase(lines(f"tx selo tu¦mb selo tu¦ge heron and¦{marker} a b"))
    assert [item[1:] for item in each.words[0].morphs[0].items] == [("heron", ""), ("a", tag)]


def test_an_id_repeated_above_each_record_names_one_text():
    record = "id 042¦dt today¦sp {0}¦ref 042:00{1}¦tx selo¦ft heron"
    text = load(lines("¦".join(map(record.format, "ABA", "123"))))
    assert (text.title, text.items.get("dt"), text.items.get("sp")) == ("042", "today", None)
    assert [(each.items.get("ref"), each.items.get("sp")) for each in text.phrases] == [
        ("042:001", "A"),
        ("042:002", "B"),
        ("042:003", "A"),
    ]


def test_texts_of_one_name_that_number_their_records_anew_stay_apart():
    text = load(lines("id Story¦ref 1¦tx selo¦ref 2¦tx tu¦id Story¦ref 1¦tx wepa"))
    assert [len(each.phrases) for each in text.children] == [2, 1]


def test_a_suffix_differs_only_by_its_type_when_it_is_written_apart():
    [joined] = phrase(lines("tx bolumka¦mb bolum-ka¦ge goat-PL")).words
    [apart] = phrase(lines("tx bolumka¦mb bolum -ka¦ge goat  -PL")).words
    assert apart.morphs[1].items.pop() == ("ty", "suffix", "")
    assert joined == apart


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("tx bɔɫʊmɐ  sɔɾʊʃɐ¦mb balim -(k)A¦ge goat  -dat", ["goat-dat", None]),
        (
            f"tx nɛmɪ ɫɐʃɐ ʁɔɾ tɐɾʊ¦mb {'nemi':23}teri -(y)I¦ge {'child':23}jump -3",
            ["child", None, None, "jump-3"],
        ),
    ],
)
def test_words_that_were_left_unparsed_do_not_spoil_the_others(content, expected):
    assert glosses(phrase(lines(content))) == expected


@pytest.mark.parametrize(
    "content",
    [
        "tx     nemi  bolum¦mb     nemi  bolum¦ge *** child goat",
        "tx     nemi  bolum¦mb *** nemi  bolum¦ge *** child goat",
        "tx nemi      bolum¦mb nemi      bolum¦ge child *** goat",
        "tx nemi      bolum¦mb nemi  *** bolum¦ge child *** goat",
    ],
)
def test_a_failed_lookup_under_nothing_is_no_part_of_a_word(content):
    assert analyses(phrase(lines(content))) == [
        ("nemi", "nemi", "child"),
        ("bolum", "bolum", "goat"),
    ]


@pytest.mark.parametrize("tags", ["NOUN-NOM:PL V-PST:3", "n|bolum-PL  v|tariv-PST"])
def test_tags_are_not_morphs(tags):
    problems = []
    content = lines(f"_sh v3.0¦ref 1¦text bolumka     tarisu¦mor  {tags}")
    [[each]] = [text.phrases for text in formats.loads(content, problems=problems)]
    assert [(w.morphs, w.local.get("mor")) for w in each.words] == [([], t) for t in tags.split()]
    assert [(p.code, p.severity, p.line) for p in problems] == [("toolbox-tags", "note", 4)]


def test_morphs_in_capitals_are_morphs():
    each = phrase(lines("tx bolumka tariu¦mor BOLUM-KA TARI-U"))
    assert [segmented(word) for word in each.words] == ["BOLUM-KA", "TARI-U"]


def test_the_headers_of_a_converted_chat_file_are_no_sentences():
    content = "ref 1¦tx @Participants: CHI Ana¦ref 2¦EUDICOp CHI¦tx selo¦ref 3¦tx @End"
    text = load(lines(content))
    assert [(each.text, each.items.get("sp")) for each in text.phrases] == [("selo", "CHI")]
    assert text.items.get("n") == "\\ref 1 \\tx @Participants: CHI Ana"
