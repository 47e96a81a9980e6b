"""Reading a flextext file."""

import re
from collections import Counter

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
    guids = (phrase.element.get("media-file") for phrase in level.find("phrase"))
    named: Counter[str | None] = Counter(filter(None, guids))
    # An export points each timed phrase to the first recording, unless the phrase names another.
    for phrase in level.find("phrase"):
        if recordings and phrase.element.get("media-file", "") == recordings[0].get("guid"):
            phrase.element.attrib.pop("media-file", None)
    text = texts.read_text(level, names.FLEX_MORPH, source, faults)
    # The times are those of the recording that the phrases name, which need not be the first.
    for recording in sorted(recordings, key=lambda each: -named[each.get("guid")]):
        location = recording.get("location", "")
        is_linked = media.link(text.media, location, source)
        if location and not is_linked and named[recording.get("guid")]:
            message = f"some times are those of {location}, but a text has only one such recording"
            remedy = "To play them rightly, give each recording a text of its own."
            faults.add("recordings", message, recording, remedy)
    for word in level.find("word"):
        if any(status != "humanApproved" for status in word.statuses.values()):
            message = "an analysis that FLEx only guessed was imported like the others"
            remedy = "The sentence's 'w.flex.…@analysisStatus' lines mark such words."
            faults.add("guess", message, word.element, remedy, "note")
    return text
