"""Utterances as coded lines: backslash codes, schemas and emphasis."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from slfcorpus.errors import FormatError
from slfcorpus.formats import sfm
from slfcorpus.formats.scription._shapes import glosses, is_judged, shape, spells, translates_words
from slfcorpus.formats.source import Source
from slfcorpus.interlinear import model

# Item types that differ from their line's code.
TYPES = {"tln": model.GLOSS, "s": model.CITATION, "#": "meta"}
RECORD = "scription"
EMPHASIZED = "em."
SURFACE = ("w", "txn", "trs")
ALIGNED = ("m", "gl", "pos", "wlt")
LINGUISTIC = (*SURFACE, *ALIGNED, "phon", "lit", "tln")
CODE = re.compile(r"([A-Za-z0-9]+)(?:-([A-Za-z0-9-]+))?")
TIME = re.compile(r"(\d{1,9}\.\d{3})\s*-\s*(\d{1,9}\.\d{3})")
NUMBER = re.compile(r"^\(\d{1,4}[a-z]?\)(\s+[a-z]\.)?(\s+|$)")

_KNOWN = {*LINGUISTIC, "sp", "n", "s", "t"}
_DEFAULTS = {1: "txn", 2: "txn tln", 3: "m gl tln", 4: "txn m gl tln"}
_LIKELY = {"t": "txn", "tx": "txn", "mb": "m", "g": "gl", "ge": "gl", "f": "tln", "ft": "tln"}
_LIKELY |= {"l": "tln", "p": "pos", "ps": "pos"}
# Three or more asterisks are a common placeholder for a missing gloss, not emphasis.
# Beside a parenthesis, as in `*(-n)`, a star says whether what is in it may be left out.
_STARS = re.compile(r"(?<![*(])\*{1,2}(?![*(])")
_EMPHASIS = re.compile(
    r"(?<!\*)(\*{1,2})(?![\s*]|(?<=\w\*)\(|(?<=\(\*)[^*]*\))(.*?[^\s(/*])\1(?![*(])"
)
_DOTTED_NUMBER = re.compile(r"^\d{1,4}[a-z]?[.)](\s+|$)")


class Line(NamedTuple):
    code: str
    lang: str
    value: str
    number: int

    @property
    def name(self) -> str:
        return f"{self.code}-{self.lang}" if self.lang else self.code


def without_emphasis(value: str) -> str:
    return " ".join(_STARS.sub("", _EMPHASIS.sub(r"\2", value)).split()) if "*" in value else value


def _without_paired_stars(value: str) -> str:
    """Return a line of words without its emphasis. A lone star marks what is ungrammatical."""
    return " ".join(_EMPHASIS.sub(r"\2", value).split()) if "*" in value else value


def _split_code(name: str) -> tuple[str, str]:
    code, _, lang = name.partition("-")
    return code.lower() if code.lower() in _KNOWN else code, lang


def _line(text: str, number: int, source: Source, standard: dict[str, str]) -> Line:
    if text.startswith("#"):
        return Line("#", "", text[1:].strip(), number)
    if not text.startswith("\\"):
        return Line("", "", text, number)
    name, _, value = text[1:].partition(" ")
    own, hyphen, lang = name.partition("-")
    name = standard.get(name.lower()) or standard.get(own.lower(), own) + hyphen + lang
    if not CODE.fullmatch(name):
        remedy = "Use letters and digits, then a space."
        source.report(
            "scription-code", f"'\\{name}' is not a valid code; kept as a note", number, remedy
        )
        return Line("n", "", text, number)
    return Line(*_split_code(name), value, number)


def _block(group: list[tuple[int, str]], source: Source, standard: dict[str, str]) -> list[Line]:
    lines = [_line(text, number, source, standard) for number, text in group]
    if is_judged([text for _, text in group]):
        lines[0] = Line("", "", "#" + lines[0].value, lines[0].number)
    return lines


def utterances(source: Source, body: str, first_line: int) -> Iterator[list[Line]]:
    """Each utterance's lines, all with a code."""
    standard = {own.lower(): code for code, own in source.codes.items()}
    numbered = enumerate((" ".join(line.split()) for line in body.split("\n")), first_line)
    groups = (list(group) for filled, group in groupby(numbered, lambda p: bool(p[1])) if filled)
    blocks = [_block(group, source, standard) for group in groups]
    _check_mapped(source, blocks)
    _report_unknown(source, [line for block in blocks for line in block])
    schema = [_split_code(name) for name in source.schema]
    # A single `3.` may be an ordinal number.
    is_list = sum(bool(_DOTTED_NUMBER.match(b[0].value)) for b in blocks) > max(len(blocks) / 2, 1)
    labelled = [_without_number(each, _DOTTED_NUMBER if is_list else NUMBER) for each in blocks]
    is_default, is_first = False, True
    for block, label in labelled:
        data = [line for line in block if line.code != "#"]
        uncoded = [line for line in data if not line.code]
        coded = [(line.code, line.lang) for line in data if line.code not in ("", "n")]
        if data and not schema:
            # A note before the last coded line has a place in the schema.
            last = max((line.number for line in data if line.code not in ("", "n")), default=0)
            placed = [(line.code, line.lang) for line in data if line.code and line.number <= last]
            usual = [] if placed else _usual(source, [each for each, _ in labelled], uncoded)
            schema, is_default = placed or usual, not placed
        if uncoded and coded:
            message = "only some lines of this utterance have a backslash code"
            source.report("scription-mixed", message, uncoded[0].number, "Code all, or none.")
        is_short = is_default and 1 < len(uncoded) < len(schema) and not _is_glossed(uncoded)
        given = [(line.code, line.lang) for line in data]
        shown = _shape(uncoded) if is_default and not coded else []
        is_short |= is_default and is_first and len(uncoded) == 1
        own = shown or (_default(source, uncoded) if is_short else schema)
        free = iter([code for code in own if code not in given])
        lines = [line if line.code else Line(*next(free, ("n", "")), *line[2:]) for line in block]
        _check_guessed(source, [new for new, old in zip(lines, block, strict=True) if not old.code])
        if shown[:1] == [("txn", "")]:
            _check_spelled(source, *_unwrapped([each for each in lines if each.code != "#"])[:2])
        if not (is_first and data and not any(line.value for line in block)):
            yield label + (_unwrapped(lines) if shown else lines)
        is_first &= not data


def _shape(block: list[Line]) -> list[tuple[str, str]]:
    return [(code, "") for code in shape([line.value for line in block if not line.code])]


def _usual(source: Source, blocks: list[list[Line]], first: list[Line]) -> list[tuple[str, str]]:
    """Return the schema of a file without codes: that of most of its glossed utterances."""
    shapes = Counter(tuple(dict.fromkeys(own)) for own in map(_shape, blocks) if own)
    own = _shape(first)
    if not own or len(first) > max(len(own), len(_DEFAULTS)):
        own = _default(source, first)
    if sum(shapes.values()) < len(blocks) / 3:
        return list(dict.fromkeys(own))
    if len(first) == 1 or (len(first) == 2 and not _shape(first) and first[0].value[-1].isalnum()):
        message = f"'{first[0].value[:60]}' has no glosses, and was read as the first sentence"
        remedy = "If it is the title, move it to a header: a line `title: …` between two lines ---."
        source.report("scription-title", message, first[0].number, remedy)
    return list(shapes.most_common(1)[0][0])


def _unwrapped(lines: list[Line]) -> list[Line]:
    """Join the lines of a long example that goes on below itself."""
    joined: dict[str | int, Line] = {}
    for line in lines:
        key = line.number if line.code in ("n", "#") else line.code
        start = joined.get(key)
        joined[key] = start._replace(value=f"{start.value} {line.value}") if start else line
    return list(joined.values())


def _check_spelled(source: Source, above: Line, morphs: Line) -> None:
    """Warn where the line above the morphs may be a prompt or a context, and not the sentence."""
    is_latin = re.search("[a-z]", above.value) and re.search("[a-z]", morphs.value)
    if is_latin and not spells(above.value, morphs.value, 0.55):
        message = f"'{above.value[:60]}' was read as the sentence, but does not spell its morphs"
        remedy = "Name the lines in order, as in --schema tln,m,gl or --schema n,m,gl,tln."
        source.report("scription-words", message, above.number, remedy)


def _check_guessed(source: Source, lines: list[Line]) -> None:
    """Warn where a line's place made a translation or a note of what looks like glosses."""
    morphs = next((line for line in lines if line.code == "m"), None)
    for above, line in pairwise(lines):
        over = morphs if morphs and above.code == "gl" else above
        # A line of word translations stands where the translation would.
        is_literal = line.code == "n" and above.code == "tln"
        if line.code in ("tln", "n") and glosses(line.value, over.value):
            doubted = line
        elif is_literal and morphs and translates_words(above.value, morphs.value, line.value):
            doubted = above
        else:
            continue
        kind = "a note" if doubted.code == "n" else "the translation"
        message = f"'{doubted.value[:60]}' looks like glosses, but was read as {kind}"
        remedy = "Give this utterance's lines their codes, or name all with --schema."
        source.report("scription-gloss", message, doubted.number, remedy)


def _without_number(block: list[Line], number: re.Pattern[str]) -> tuple[list[Line], list[Line]]:
    r"""Return the lines without the `(1)` that a handout puts first, and that as a `\ref` line."""
    first, *rest = block
    if first.code or not rest or not (found := number.match(first.value)):
        return block, []
    if value := first.value[found.end() :]:
        rest.insert(0, first._replace(value=value))
    return rest, [Line(model.REFERENCE, "", found[0].strip(), first.number)]


def _report_unknown(source: Source, lines: list[Line]) -> None:
    known = {*_KNOWN, "", "#", *source.codes}
    if unknown := [line for line in lines if line.value and line.code not in known]:
        message = f"kept under their own names: {sfm.listed(line.code for line in unknown)}"
        remedy = (
            "If one holds morphs, glosses or a translation, import again with --replace and say "
            "so, as in --code tln=CODE."
        )
        source.report("scription-codes", message, unknown[0].number, remedy, "note")


def _is_glossed(lines: list[Line]) -> bool:
    """Whether the last two lines are morphemes and their glosses, with no translation below."""
    morphs, glosses = ([word.count("-") for word in line.value.split()] for line in lines[-2:])
    return any(morphs) and morphs == glosses


def _default(source: Source, uncoded: list[Line]) -> list[tuple[str, str]]:
    if len(uncoded) > len(_DEFAULTS):
        raise FormatError(
            f"the first utterance has {len(uncoded)} lines and no backslash codes",
            source.name,
            uncoded[0].number,
            "Import this file alone, naming its lines in order: --schema trs,m,gl,wlt,tln.",
        )
    return [(code, "") for code in _DEFAULTS.get(len(uncoded), "").split()]


def _check_mapped(source: Source, blocks: list[list[Line]]) -> None:
    """Refuse a file whose words plainly stand under a code of its own."""
    lines = [line for block in blocks for line in block if line.value]
    codes = dict.fromkeys(line.code for line in lines)
    times = [line for line in lines if line.code == "t"]
    if "" in codes or codes.keys() & SURFACE:
        return
    if times and sum(any(map(str.isalpha, line.value)) for line in times) > len(times) / 2:
        message, line = "the \\t line holds words, but in scription it holds times", times[0]
    elif "m" not in codes and (unknown := [x for x in lines if x.code not in {*_KNOWN, "#"}]):
        message, line = "no line has a code for the words", unknown[0]
    else:
        return
    likely = {code: own for own, code in _LIKELY.items() if own in codes} or {"txn": line.code}
    options = " ".join(f"--code {code}={own}" for code, own in likely.items())
    raise FormatError(message, source.name, line.number, f"Map the file's own codes: {options}")
