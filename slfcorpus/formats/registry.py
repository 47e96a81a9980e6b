"""The outside formats, each a module that is imported when it is needed.

A format that can be read has `recognizes(source) -> bool` and `read(source) -> list[Text]`.
One that can be written has `write(text, left_out) -> str | bytes`, and adds to the set `left_out`
a few words for each kind of data that it has no place for. A `dataset` holds many texts in one
folder, and has `write_all(texts, left_out) -> dict[str, bytes]`, by file name, instead. One whose
text lies in other files than the one named has `content(source) -> str`, to know it again by.
A `lexicon` format has `read_dictionary(source)` and `write_dictionary(dictionary, left_out)`; a
format of texts that also holds lexicons has `read_dictionaries(source)`. Where `recognizes` can
only guess, it reports that to the source.
"""

from dataclasses import replace
from importlib import import_module
from pathlib import PurePath
from types import ModuleType
from typing import NamedTuple

from slfcorpus.errors import FormatError, UsageError
from slfcorpus.formats import _neighbours
from slfcorpus.formats.source import Source
from slfcorpus.interlinear._typed import for_content, tidy
from slfcorpus.interlinear.model import Text


class Format(NamedTuple):
    name: str
    extension: str
    readable: bool = True
    writable: bool = True
    dataset: bool = False
    links_media: bool = False  # it names media by paths that are relative to its own file
    lexicon: bool = False
    joins: bool = False  # several texts can go into one file
    options: tuple[str, ...] = ()  # which of --code, --schema and --tier its reader heeds
    judges: bool = False  # its writer places a sentence's judgement, or names it as left out
    private: bool = False  # its module's name begins with an underscore

    @property
    def module(self) -> ModuleType:
        name = f"_{self.name}" if self.private else self.name
        return import_module(f"slfcorpus.formats.{name}")

    def _texts(self, source: Source) -> list[Text]:
        """Read a file, and tell its words from what else was typed among them."""
        source = replace(source, punctuation=for_content(source.punctuation, source.text))
        texts: list[Text] = self.module.read(source)
        for text in texts:
            source.problems.extend(tidy(text, source.punctuation, source.text, source.name))
        return texts


# In the order they are tried: the loosest comes last.
FORMATS = (
    Format("flextext", ".flextext", links_media=True),
    Format("bhb", ".xml", links_media=True),
    Format("eaf", ".eaf", links_media=True, options=("--tier",)),
    Format("textgrid", ".TextGrid", links_media=True, options=("--tier",)),
    Format("cldf", ".json", dataset=True, judges=True, options=("--code",)),
    Format("dlx", ".json", judges=True),
    Format("lift", ".lift", lexicon=True),
    Format("selkie", ".cld", writable=False, links_media=True, private=True),
    Format("mdf", ".sfm", writable=False, lexicon=True, options=("--code",)),
    Format("toolbox", ".txt", writable=False, links_media=True, options=("--code",)),
    Format("nena", ".nena", judges=True),
    Format("sheet", ".csv", writable=False, options=("--code",), private=True),
    Format("scription", ".txt", options=("--code", "--schema")),
    Format("gb4e", ".tex", readable=False, joins=True, judges=True),
    Format("expex", ".tex", readable=False, joins=True, judges=True),
    Format("docx", ".docx", readable=False, joins=True, judges=True),
    Format("vtt", ".vtt", readable=False),
    Format("srt", ".srt", readable=False),
)
_SITE = "; or html for a web site"
_GENERIC = (".json", ".txt", ".xml")


def find_format(name: str, writing: bool = False) -> Format:
    usable = {each.name: each for each in FORMATS if (each.writable if writing else each.readable)}
    if name.lower() not in usable:
        verb = "export" if writing else "import"
        remedy = f"Choose from: {', '.join(usable)}{_SITE * writing}."
        raise UsageError(f"cannot {verb} '{name}'", remedy=remedy)
    return usable[name.lower()]


def format_for(out: str) -> Format:
    """Return the format to write for the extension of `out`; `.tex` means gb4e."""
    extension = PurePath(out).suffix.lower()
    writable = [each for each in FORMATS if each.writable]
    found = next((each for each in writable if each.extension.lower() == extension), None)
    if found and extension not in _GENERIC:
        return found
    remedy = f"Give --to: {', '.join(each.name for each in writable)}{_SITE}."
    raise UsageError(f"'{out}' does not say which format to write", remedy=remedy)


def recognize(source: Source) -> Format:
    """The format that a file's content is in. The error for any other file says what it is."""
    if source.sheets:
        return find_format("sheet")
    if not source.text.strip():
        raise FormatError("the file is empty", source.name, 1, "Save it again, or leave it out.")
    if neighbour := _neighbours.by_content(source):
        raise neighbour.error(source.name)
    readable = [each for each in FORMATS if each.readable]
    for candidate in readable:
        if candidate.module.recognizes(source):
            return candidate
    raise _neighbours.unrecognized(source, [each.name for each in readable])


def _format_of(source: Source, chosen: Format | None) -> Format:
    """Return the format to read a file in: the `chosen` one, or else the one recognized."""
    if chosen and source.sheets and chosen.name != "sheet":
        message = f"this is a workbook, and not {chosen.name}"
        raise FormatError(message, source.name, None, "Leave out --from.")
    return chosen or recognize(source)
