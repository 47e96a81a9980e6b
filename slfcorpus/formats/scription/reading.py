"""Reading a scription file."""

import re
from collections import Counter

from slfcorpus.errors import FormatError
from slfcorpus.formats._neighbours import by_extension, is_json
from slfcorpus.formats.scription import _evidence
from slfcorpus.formats.scription import lines as coded
from slfcorpus.formats.scription._shapes import glosses
from slfcorpus.formats.scription.header import HEADER, read_header
from slfcorpus.formats.scription.lines import RECORD, Line
from slfcorpus.formats.scription.words import read_words
from slfcorpus.formats.source import Source
from slfcorpus.interlinear._judgements import leading_mark
from slfcorpus.interlinear.model import JUDGEMENT, Item, Items, Phrase, Text

_TAKEN = {*coded.TYPES.values(), RECORD}


def recognizes(source: Source) -> bool:
    """Return whether a file may be scription, and warn if nothing in it shows that it is."""
    if re.match(r"""\s*(<[?!]|<\w+[ >]\s*[<\w]+[=>]|\\_sh|```)""", source.text) or is_json(source):
        return False
    blocks = _evidence.blocks_of(source)
    if _evidence.is_declared(source) or _evidence.are_aligned(blocks):
        return True
    is_possible = HEADER.match(source.text) or _evidence.may_be_utterances(blocks)
    if by_extension(source.name) or not (blocks and is_possible):
        return False
    message = (
        "guessed that this is scription, although it has no codes or aligned lines; the "
        f"line '{max(blocks[:5], key=len)[-1][:60]}' and its like are read as translations"
    )
    remedy = (
        "If it is plain text, run `slf undo` and add it with `slf text add`. If it is scription, "
        "say so with --from scription."
    )
    source.report("guessed-format", message, 1, remedy)
    return True


def read(source: Source) -> list[Text]:
    header = HEADER.match(source.text)
    if not header and re.match(r"\s*---\s*\n", source.text):
        raise FormatError("the header is never closed", source.name, 1, "End it with a line ---.")
    text = Text(punctuation=source.punctuation)
    start = header.end() if header else 0
    text.items = read_header(header[1], source) if header else Items()
    blocks = coded.utterances(source, source.text[start:], source.text.count("\n", 0, start) + 1)
    read = [_phrase(lines, source) for lines in blocks]
    records = Counter(record for _, record in read if record)
    usual = records.most_common(1)[0][0] if records else ""
    if usual:
        text.items.add(RECORD, usual)
    for phrase, record in read:
        if record and record != usual:
            phrase.items.add(RECORD, record)
        text.phrases.append(phrase)
    return [text]


def _phrase(given: list[Line], source: Source) -> tuple[Phrase, str]:
    """The phrase, and the names of the lines that its words and morphs came from."""
    phrase, lines, repeats, starred = Phrase(), [], [], []
    seen: set[str] = set()
    has_surface = any(line.code in coded.SURFACE for line in given)
    for line in given:
        if line.name in seen and line.code not in ("n", "#"):
            message = f"\\{line.name} is repeated; kept as a note"
            source.report(
                "scription-repeat", message, line.number, "Add a blank line or a language."
            )
            repeats.append(Line("n", "", f"\\{line.name} {line.value}".strip(), line.number))
            continue
        seen.add(line.name)
        mark = leading_mark(line.value) if line.code in (*coded.SURFACE, "m") else ""
        if "*" in mark:
            # Any other star is emphasis.
            line = line._replace(value=line.value.removeprefix(mark))
            phrase.items[:] = [Item(JUDGEMENT, mark.strip())]
        plain = coded.without_emphasis(line.value) if line.code in coded.LINGUISTIC else line.value
        if line.code in coded.SURFACE or (line.code == "m" and not has_surface):
            plain = coded._without_paired_stars(line.value)
        if plain and plain != line.value:
            starred.append(Item(coded.EMPHASIZED + line.code, line.value, line.lang))
        if line.value:
            lines.append(line._replace(value=plain or line.value))
    morphs = next((line for line in lines if line.code == "m"), None)
    if morphs and not any(line.code == "gl" for line in given):
        source.report(
            "scription-gloss", "\\m has no \\gl line", morphs.number, "Add one, even empty."
        )
    above = next((line for line in lines if line.code in coded.SURFACE), None)
    below = next((line for line in lines if line.code == "gl"), None)
    if above and below and not morphs and "-" in above.value and glosses(below.value, above.value):
        message = f"\\{above.name} is divided like the glosses, but was read as whole words"
        source.report("scription-gloss", message, above.number, "If these are morphs, code it \\m.")
    _check_lines(lines, source)
    phrase.words, origin, used = read_words(lines, source)
    for line in lines + repeats:
        if line not in used and not _is_time(line, phrase, source):
            if line.code == "sp" and (line.lang or not re.fullmatch("[A-Za-z0-9]+", line.value)):
                message = f"'{line.value}' is not a speaker's abbreviation"
                source.report(
                    "scription-speaker", message, line.number, "Use only a-z, A-Z and 0-9."
                )
            type = coded.TYPES.get(line.code) or "code." * (line.code in _TAKEN) + line.code
            phrase.items.add(type, line.value, line.lang)
    phrase.items += starred
    phrase.items.sort(key=lambda item: item.type)
    bare_gloss = [line for line in given if morphs and line.name == "gl" and not line.value]
    return phrase, " ".join(line.name for line in origin + bare_gloss)


def _check_lines(lines: list[Line], source: Source) -> None:
    tagged = {line.code for line in lines if line.lang}
    for line in lines:
        if not line.lang and line.code in tagged and line.code != "n":
            message = f"\\{line.code} appears with and without a language"
            source.report("scription-code", message, line.number, "Give each line its language.")
        elif line.lang and line.code in ("phon", "s"):
            message = f"\\{line.code} takes no language or orthography"
            source.report("scription-code", message, line.number, f"Write \\{line.code}.")
        if line.code == "gl" and "\u2011" in line.value:
            message = "a gloss has a non-breaking hyphen"
            source.report("scription-gloss", message, line.number, "Use a period or a hyphen.")
        if line.code in ("m", "gl") and (dashed := re.search(r"\S*\w[–—]\w\S*", line.value)):
            message = f"'{dashed[0]}' has a dash, which does not divide morphs"
            source.report("scription-dash", message, line.number, "If it should, use a hyphen.")


def _is_time(line: Line, phrase: Phrase, source: Source) -> bool:
    if line.code != "t":
        return False
    times = coded.TIME.fullmatch(line.value)
    if times and float(times[1]) <= float(times[2]) and not line.lang:
        phrase.start, phrase.end = float(times[1]), float(times[2])
        return True
    message = f"'{line.value}' is not a start and an end time"
    source.report("scription-time", message, line.number, "Write it like 10.123-20.456.")
    return False
