"""SubRip subtitles."""

import re

from slfcorpus.formats.cues import cues, timestamp
from slfcorpus.interlinear.model import Text

# SubRip has no escapes. An invisible word joiner breaks up what a player would take for a tag,
# an entity, a style code or a line of times.
_MARKUP = re.compile(r"<(?=[^<>]*>|/?[A-Za-z])|\{(?=\\|\w:)|\\(?=[Nnh])|&(?=#?\w+;)|--(?=>)")
_WORD_JOINER = "\u2060"


def write(text: Text, left_out: set[str]) -> str:
    found = cues(text, left_out)
    is_dialogue = len({cue.speaker for cue in found}) > 1
    blocks = []
    for number, cue in enumerate(found, 1):
        body = "\n".join(cue.lines)
        if cue.speaker and is_dialogue:
            body = f"{cue.speaker}: {body}"
        elif cue.speaker:
            left_out.add("the name of a sole speaker")
        times = f"{timestamp(cue.start, ',')} --> {timestamp(cue.end, ',')}"
        body = _MARKUP.sub(lambda match: match[0] + _WORD_JOINER, body)
        blocks.append(f"{number}\n{times}\n{body}\n\n")
    return "".join(blocks)
