"""The sentences here are model-written."""

import re
import sys
from io import BytesIO

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import formats
from slfcorpus.errors import SlfError
from slfcorpus.interlinear.model import Item, Items, Morph, Phrase, Span, Text, Word

SOURCE = r"""\txn Die Bären schliefen.
\m die Bär-en schlief-en
\gl DEF.PL bear-PL sleep.PST-3pl
\tln The bears slept.
\n Said twice.
"""


@pytest.fixture
def hit():
    """A sentence as a search gives it."""
    [text] = formats.loads(SOURCE, "scription")
    text.phrases[0].items.add("cite", "deu 2.1")
    text.phrases[0].spans.append(Span("em", "", 4, 9))
    return text


def sentence(*pairs, translation=None):
    words = [Word(form, [Morph(form, Items([Item("g", g)]))] if g else []) for form, g in pairs]
    return Text([Phrase(words, Items([Item("g", translation)] if translation else []))])


def body(text, format):
    return formats.dumps(text, format).partition("\n\n")[2]


def opened(text):
    return docx.Document(BytesIO(formats.dump_bytes(text, "docx", set())))


FORMS = r"die \textbf{Bär-en} schlief-en."
GLOSSES = (
    r"\textsc{def}.\textsc{pl} \textbf{bear-}\textbf{\textsc{pl}} sleep.\textsc{pst}-\textsc{3pl}"
)


def test_gb4e_has_the_text_its_glosses_and_its_source(hit):
    assert body(hit, "gb4e").splitlines() == [
        r"\begin{exe}",
        r"\ex\raggedright",
        r"\textit{Die \textbf{Bären} schliefen.}",
        rf"\gll {FORMS}\\",
        rf"     {GLOSSES}\\",
        r"\glt ‘The bears slept.’ (deu 2.1)",
        r"\end{exe}",
    ]


def test_expex_has_the_text_its_glosses_and_its_source(hit):
    assert body(hit, "expex").splitlines()[2:-2] == [
        r"\glpreamble \textit{Die \textbf{Bären} schliefen.} //",
        rf"\gla {FORMS} //",
        rf"\glb {GLOSSES} //",
        r"\glft ‘The bears slept.’ (deu 2.1) //",
    ]


@pytest.mark.parametrize("format", ["gb4e", "expex"])
def test_a_comment_names_the_packages_and_a_title_stays_in_it(hit, format):
    hit.items.add("ti", "Bears\n\\bye")
    comment = formats.dumps(hit, format).partition("\n\n")[0]
    assert rf"\usepackage{{{format}}}" in comment and "Bears" in comment
    assert all(line.startswith("%") for line in comment.splitlines())


def test_cells_keep_their_columns():
    text = sentence(("Ana Paz", None), ("[", "I"), ("%", "go on"), ("a//b", "x--y"))
    assert "\\gla Ana~Paz {}[ {}\\% a/{}/b //\n\\glb {} I go~on x-{}-y //" in body(text, "expex")


def test_an_unglossed_sentence_is_running_text():
    text = sentence(("Ja", None), translation="“Yes.”")
    text.phrases[0].items.add("judgement", "?")
    assert "\n\\textit{?Ja}\n\\glt “Yes.”\n" in body(text, "gb4e")


@pytest.mark.parametrize("format", ["gb4e", "expex", "docx"])
def test_what_an_example_has_no_place_for_is_named(hit, format):
    hit.phrases[0].start, left_out = 1.0, set()
    hit.phrases.append(Phrase())
    formats.dump_bytes(hit, format, left_out)
    assert {"notes", "times", "empty sentences"} <= left_out


def test_word_has_a_column_for_each_word(hit):
    [table] = opened(hit).tables
    rows = [[cell.text for cell in row.cells] for row in table.rows]
    assert rows[0][:2] == ["(1)", "Die Bären schliefen."]
    assert rows[1] == ["", "die", "Bär-en", "schlief-en."]
    assert rows[3][1] == "‘The bears slept.’ (deu 2.1)"
    runs = table.cell(2, 2).paragraphs[0].runs
    styles = [(run.text, run.bold, run.font.small_caps) for run in runs]
    assert styles == [("bear-", True, None), ("pl", True, True)]


def test_a_long_example_wraps_in_word():
    pairs = [(f"wort{number}", "something") for number in range(100)]
    document = opened(sentence(*pairs, translation="Words."))
    forms = [cell.text for table in document.tables for cell in table.rows[0].cells[1:]]
    assert forms == [form for form, _ in pairs]
    page = document.sections[0]
    for table in document.tables:
        widths = [column.width for column in table.columns]
        assert sum(widths) <= page.page_width - page.left_margin - page.right_margin
        assert min(widths[1:]) > docx.shared.Pt(45)


def test_a_missing_extra_gives_the_command_to_install_it(hit, monkeypatch):
    monkeypatch.setitem(sys.modules, "docx", None)
    with pytest.raises(SlfError, match=r'pip install "slfcorpus\[docx\]"'):
        formats.dump_bytes(hit, "docx", set())


@pytest.mark.parametrize("format", ["gb4e", "expex", "docx"])
def test_the_command_writes_every_text(slf, sample, tmp_path, format):
    run = slf("export", sample, tmp_path / "out", "--to", format)
    assert run.code == 0 and list((tmp_path / "out").iterdir())


ANY = st.text(st.sampled_from("aA\\{}$&#%_^~<>|[]/ \n\0\x0b\ufffe") | st.characters(), max_size=6)
OUR_COMMANDS = re.compile(
    r"\\(text[a-z]+|begin\{exe\}|end\{exe\}|ex|xe|gl[a-z]+|begingl|endgl|par|nobreak"
    r"|raggedright|rightskip|relax|[{}$&#%_])"
    r"|\\\\$",
    re.MULTILINE,
)


@settings(max_examples=40)
@given(st.lists(st.tuples(ANY, ANY), max_size=4), ANY)
def test_any_text_stays_text(pairs, translation):
    text = sentence(*pairs, translation=translation)
    text.items.add("ti", translation)
    for format in ("gb4e", "expex"):
        rest = OUR_COMMANDS.sub("", body(text, format))
        assert not re.search(r"[\\$&#%_^]|//(?!\n)", rest)
        assert rest.count("{") == rest.count("}")
    assert len(opened(text).tables) <= 2


@pytest.mark.parametrize("format", ["gb4e", "expex"])
def test_several_texts_go_into_one_tex_file(story, tmp_path, slf, format):
    out = tmp_path / "paper.tex"
    assert slf("export", story, out, "--to", format, "--text", "3", "--text", "2.1").code == 0
    written = out.read_text(encoding="utf-8")
    assert written.index("Eines Tages") < written.index("Der Bär")
    assert (written.count("% Examples for"), "Tach" in written) == (1, False)
    slf("export", story, tmp_path / "papers", "--to", format, "--text", "3", "--text", "2")
    assert sorted(path.name for path in (tmp_path / "papers").iterdir()) == ["2.tex", "3.tex"]


def test_joined_texts_keep_their_titles_and_one_numbering(tmp_path):
    whole = Text(children=[sentence(("selo", "heron")), sentence(("tu", "and"))])
    for text, title in zip(whole.children, ("One", "Two"), strict=True):
        text.items.add("ti", title)
    assert re.findall(r"(?m)^% (\w+)$", formats.dumps(whole, "gb4e")) == ["One", "Two"]
    formats.dump(whole, tmp_path / "paper.docx", "docx")
    document = docx.Document(tmp_path / "paper.docx")
    assert [each.text for each in document.paragraphs if each.text] == ["One", "Two"]
    assert [table.cell(0, 0).text for table in document.tables] == ["(1)", "(2)"]


def test_an_unambiguous_extension_names_the_format(story, tmp_path, slf):
    assert slf("export", story, tmp_path / "all.docx").code == 0
    assert len(docx.Document(tmp_path / "all.docx").tables) == 3
    assert slf("export", story, tmp_path / "one.EAF", "--text", "3").code == 0
    assert "<ANNOTATION_DOCUMENT" in (tmp_path / "one.EAF").read_text(encoding="utf-8")
    for name in ("x.json", "x.xml", "x.txt", "x"):
        run = slf("export", story, tmp_path / name)
        assert (run.code, "--to" in run.err, (tmp_path / name).exists()) == (2, True, False)
