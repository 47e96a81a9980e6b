"""Files that slfcorpus does not read but knows by sight, and the way to get their data in."""

import re
from collections.abc import Collection
from pathlib import PurePath
from typing import NamedTuple

from slfcorpus.errors import FormatError
from slfcorpus.formats import xmltree
from slfcorpus.formats.source import Source
from slfcorpus.store.decoding import parse_json

_HEAD = 20_000
_TIME = r"\d+(?::\d\d){1,3}(?:\.\d+)?|\d+\.\d+|\d{3,}"
_JSON = re.compile(r"""\s*(\[\s*)*(\{\s*(["'}]|\w+\s*:|\Z)|\[\s*(["\]]|\Z))|\s*[{\[] *\n""")
_TEXT_ADD = "`slf text add CORPUS FILE`"
_A_SHEET = (
    "its examples into a CSV sheet with the columns Text, Morphemes, Gloss and Translation, and "
    "import that."
)


class Neighbour(NamedTuple):
    """A kind of file, and the signs by which it is known.

    `roots` are XML root elements, `opening` is a pattern for the start of its text, and `member`
    one for a file within it, if it is a zip.
    """

    name: str
    remedy: str
    extensions: tuple[str, ...] = ()
    roots: tuple[str, ...] = ()
    opening: str = "(?!)"
    member: str = "(?!)"

    def error(self, file: str) -> FormatError:
        return FormatError(f"this is {self.name}, which is not imported", file, None, self.remedy)


_FROM_FIELDWORKS = (
    "use File > Export Interlinear to save the texts as .flextext, and File > Export to save the "
    "Full Lexicon as LIFT. Import those files."
)
PDF = Neighbour("a PDF", f"Copy its text into a plain text file, for {_TEXT_ADD}.")
NEIGHBOURS = (
    Neighbour(
        "a FieldWorks (FLEx) project",
        f"Open it in FLEx; {_FROM_FIELDWORKS}",
        (".fwdata",),
        roots=("languageproject",),
    ),
    Neighbour(
        "a backup of a FieldWorks (FLEx) project",
        f"Restore it in FLEx; {_FROM_FIELDWORKS}",
        (".fwbackup",),
        member=r".*\.fwdata",
    ),
    Neighbour(
        "an EXMARaLDA transcription",
        "Open its .exb file in the Partitur-Editor, use File > Export to save an ELAN annotation "
        "file, and import that .eaf.",
        (".exb", ".exs"),
        roots=("basic-transcription", "segmented-transcription"),
    ),
    Neighbour(
        "a CHAT transcript",
        "In ELAN, use File > Import > CHAT File, save the result, and import that .eaf.",
        (".cha",),
        opening=r"(@.*\n){0,5}@(UTF8|Begin|Participants:)",
    ),
    Neighbour(
        "a Transcriber file",
        "In ELAN, use File > Import > Transcriber File, save the result, and import that .eaf.",
        (".trs",),
        roots=("Trans",),
    ),
    Neighbour(
        "a CoNLL-U treebank",
        f"Copy its `# text =` lines, without that label, into a file for {_TEXT_ADD}. To keep "
        "glosses, make a CSV sheet with the columns Text, Morphemes, Gloss and Translation.",
        (".conllu", ".conll"),
        opening=r"(#.*\n|\n)*(1|1-\d+|0\.1)(\t[^\t\n]+){5}\t(\d+|_)(\t[^\t\n]+){3}$",
    ),
    Neighbour(
        "Pangloss XML",
        "Import the ELAN or Toolbox file that it was made from, or convert it to .eaf with "
        "xml_to_eaf.py from github.com/sara-graca/elan-pangloss.",
        roots=("TEXT", "WORDLIST"),
    ),
    Neighbour(
        "a Xigt corpus",
        f"Import the Toolbox or FLEx file that it was made from, or else write {_A_SHEET}",
        (".xigt",),
        roots=("xigt-corpus",),
        opening=r'\{[\s\S]*?"igts"\s*:',
    ),
    Neighbour(
        "a Word or other word-processor document",
        f"Save running text as plain text in UTF-8, for {_TEXT_ADD}. Paste a table of examples "
        "into a spreadsheet, and import that as .xlsx.",
        (".docx", ".doc", ".rtf", ".odt"),
        opening=r"\{\\rtf",
        member=r"word/document\d*\.xml",
    ),
    Neighbour(
        "a spreadsheet in another format than .xlsx",
        "Open it, and save it as .xlsx or CSV.",
        (".xls", ".xlsb", ".ods", ".numbers"),
    ),
    Neighbour(
        "LaTeX",
        f"gb4e and expex are for export only. Write {_A_SHEET}",
        (".tex",),
        # A field of a Toolbox or scription file may quote LaTeX.
        opening=r"(?![\s\S]*^\\(_sh|lx|ref|tx|txn|trs|tln|m) )[\s\S]*?^[ \t]*"
        r"\\(documentclass|usepackage|begin\{|begingl|(ea\b|ex\b|gll).*\\\\)",
    ),
    Neighbour(
        "ELAN's tab-delimited export",
        "Import the .eaf file that it was made from. Without that, use File > Import > CSV / "
        "Tab-delimited Text File in ELAN, and save the result.",
        opening=r'("?#.*\n|\n)*(.*\bBegin Time - |(?!\d+\t)([^\t\n\\]*\t){1,3}'
        rf"({_TIME})\t({_TIME})\t)",
    ),
    Neighbour(
        "a file of subtitles",
        "Import it into ELAN with File > Import, save the result, and import that .eaf.",
        (".srt", ".vtt"),
        opening=r"WEBVTT|\d+\n[\d:,.]+ --> ",
    ),
    Neighbour(
        "a packed corpus",
        "Other commands read it as it is, and `slf merge` adds it to another corpus.",
        opening=r'\{\s*"format":\s*"slf"',
        member=r"(.*/)?langs",
    ),
)


def by_extension(file: str) -> Neighbour | None:
    extension = PurePath(file).suffix.lower()
    return next((each for each in NEIGHBOURS if extension in each.extensions), None)


def by_members(names: Collection[str]) -> Neighbour | None:
    """Return the kind of a zip that holds files of these names, or None."""
    for neighbour in NEIGHBOURS:
        if any(re.fullmatch(neighbour.member, name) for name in names):
            return neighbour
    return None


def by_content(source: Source) -> Neighbour | None:
    root, head = xmltree.root_name(source), source.text[:_HEAD].lstrip()
    for neighbour in NEIGHBOURS:
        if root in neighbour.roots or (not root and re.match(neighbour.opening, head, re.M)):
            return neighbour
    return None


def is_json(source: Source) -> bool:
    """Return whether a file is meant as JSON, valid or not."""
    return source.name.lower().endswith(".json") or bool(_JSON.match(source.text))


def unrecognized(source: Source, formats: Collection[str]) -> FormatError:
    """Return the error for a file in none of the `formats`, saying what it seems to be."""
    message = "the format of this file was not recognized"
    remedy = f"If it is one of {', '.join(formats)}, say so with --from."
    if neighbour := by_extension(source.name):
        return neighbour.error(source.name)
    if is_json(source):
        try:
            parse_json(source.text, source.name)
        except FormatError as error:
            return error
        message += ": it is JSON, but neither DLx nor CLDF"
    elif root := xmltree.root_name(source):
        message += f": it is XML or HTML with the root <{root}>"
    else:
        remedy = (
            f"If it is plain text, add it with {_TEXT_ADD}. If it is a table, name its columns in "
            f"a first row, such as Text, Gloss and Translation. {remedy}"
        )
    return FormatError(message, source.name, 1, remedy)
