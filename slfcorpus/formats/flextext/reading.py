"""Reading a flextext file."""

import re

from slfcorpus.formats.flextext import levels, media, names, texts
from slfcorpus.formats.flextext.levels import Faults, Level
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import Text

# What FLEx added to the model of Bow, Hughes and Bird.
_ADDITIONS = re.compile(r"<(?:[\w.-]+:)?(?:paragraphs?|languages|media-files)[\s/>]")


def recognizes(source: Source) -> bool:
    return levels.is_interlinear(source) and bool(_ADDITIONS.search(source.text))


def read(source: Source) -> list[Text]:
    faults = Faults(source)
    found = [levels.read_level(each, faults) for each in levels.text_elements(source)]
    read = [_text(level, source, faults) for level in found]
    faults.report()
    return texts.grouped(read, source)


def _text(level: Level, source: Source, faults: Faults) -> Text:
    recordings = level.element.findall("media-files/media")
    # An export points each timed phrase to the first recording, unless the phrase names another.
    for phrase in level.find("phrase"):
        if recordings and phrase.element.get("media-file", "") == recordings[0].get("guid"):
            phrase.element.attrib.pop("media-file", None)
    text = texts.read_text(level, names.FLEX_MORPH, source, faults)
    for recording in recordings:
        media.link(text.media, recording.get("location", ""), source)
    return text
