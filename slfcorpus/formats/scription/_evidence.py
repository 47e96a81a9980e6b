"""What shows that a file is scription, which has no signature and may look like plain text."""

import re
from itertools import pairwise

from slfcorpus.formats.scription._shapes import boundaries
from slfcorpus.formats.scription.header import HEADER
from slfcorpus.formats.scription.lines import NUMBER
from slfcorpus.formats.source import Source

Block = list[str]

_SAMPLE = 200_000
_CODED = re.compile(r"(\s*#.*\n)*\s*\\\w[\w-]*(\s|\Z)")
_OWN_CODE = re.compile(r"(?m)^\\(trs|txn|m|gl|tln)[ \t-]")
_LABEL = re.compile(r"\b([123](?i:sg|pl|du)|[A-Z]{2,})\b|\w\.\w")
_CELL_BREAKS = (r"\t", r",(?! )", r";(?! )")
_SENTENCE_END = re.compile(r"[.?!…][\"'”’»)]*$")
_KEY = re.compile(r"(- )?[$A-Za-z]+:(\s|$)")
_LONG_LINE = 60
_MARKDOWN = (".md", ".markdown", ".rmd", ".qmd")


def is_declared(source: Source) -> bool:
    """Whether a file has a header or backslash codes, or the user has named its lines."""
    text = source.text[:_SAMPLE]
    if source.schema or _CODED.match(_body(source)) or _OWN_CODE.search(text):
        return True
    # Markdown has such a header too.
    blocks = blocks_of(source)
    is_prose = 2 * sum(map(_runs_on, blocks)) > len(blocks)
    return bool(HEADER.match(text)) and not (is_prose or source.name.lower().endswith(_MARKDOWN))


def _body(source: Source) -> str:
    text = source.text[:_SAMPLE]
    header = HEADER.match(text)
    return text[header.end() :] if header else text


def blocks_of(source: Source) -> list[Block]:
    """The first utterances, as their lines without those of metadata."""
    chunks = (chunk.split("\n") for chunk in re.split(r"\n\s*\n", _body(source).strip()))
    bare = ([NUMBER.sub("", line.strip(), count=1) for line in lines] for lines in chunks)
    blocks = ([line for line in lines if line[:1] not in "#"] for lines in bare)
    return [block for block in blocks if block]


def are_aligned(blocks: list[Block]) -> bool:
    """Whether a good part of the utterances have a line of glosses under a line of words."""
    short = [block for block in blocks if len(block) <= 10 and not _is_settings(block)]
    glossed = [block for block in short if any(_is_glossed(*pair) for pair in pairwise(block))]
    # Glosses without morphs or labels show only in that they keep to the number of words.
    even = sum(
        len(block) in (3, 4) and len(block[-3].split()) == len(block[-2].split()) for block in short
    )
    return 3 * sum(map(len, glossed)) >= sum(map(len, blocks)) > 0 or even >= max(
        3, 0.9 * len(blocks)
    )


def _is_settings(block: Block) -> bool:
    """Whether a block has lines of `key: value`, as in YAML, whose values may stand in a column."""
    # A sentence and its translation may both begin with their speaker's name.
    keys = [line.partition(":")[0] for line in block if _KEY.match(line)]
    return len(set(keys)) > 1 and 2 * len(keys) > len(block)


def _is_glossed(words: str, glosses: str) -> bool:
    above, below = boundaries(words), boundaries(glosses)
    if len(above) != len(below) or re.search(r",\S.*,\S|;\S.*;\S", words):
        return False
    is_labelled = _LABEL.search(glosses) and not _LABEL.search(words)
    in_columns = "  " in words + glosses and _starts(words) == _starts(glosses)
    return bool((any(above) and above == below) or is_labelled or in_columns)


def _starts(line: str) -> list[int]:
    return [word.start() for word in re.finditer(r"\S+", line)]


def may_be_utterances(blocks: list[Block]) -> bool:
    """Whether most blocks could be sentences with translations, and are no prose or table."""
    fitting = [block for block in blocks if 2 <= len(block) <= 6 and not _runs_on(block)]
    fitting = [block for block in fitting if not _is_settings(block)]
    return 2 * len(fitting) > len(blocks) and len(blocks[0]) <= 4 and not _is_table(blocks)


def _runs_on(block: Block) -> bool:
    """Whether a block is a paragraph, whose sentences go on from one line to the next."""
    if block[0][0].islower() or not _SENTENCE_END.search(block[-1]):
        return False
    return any(
        (line.endswith(",") or (len(line) > _LONG_LINE and line[-1].isalpha()))
        and following[0].islower()
        for line, following in pairwise(block)
    )


def _is_table(blocks: list[Block]) -> bool:
    for pattern in _CELL_BREAKS:
        counts = {len(re.findall(pattern, line)) for block in blocks for line in block}
        if len(counts) == 1 and counts != {0}:
            return True
    return False
