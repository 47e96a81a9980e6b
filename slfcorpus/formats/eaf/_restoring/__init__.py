"""Writing a text into the ELAN file that it came from, changing only what has been edited."""

import json
from dataclasses import replace

from slfcorpus.errors import FormatError
from slfcorpus.formats.eaf._restoring.comparing import compare
from slfcorpus.formats.eaf._restoring.editor import Editor
from slfcorpus.formats.eaf._restoring.elements import set_property
from slfcorpus.formats.eaf._restoring.header import patch_header
from slfcorpus.formats.eaf._restoring.levels import Levels
from slfcorpus.formats.eaf._restoring.sentences import SentencePatcher
from slfcorpus.formats.eaf._restoring.unedited import as_typed
from slfcorpus.formats.eaf.reading import Reading
from slfcorpus.formats.eaf.roles import IGNORE, RECORDED, Role, declared_role
from slfcorpus.formats.eaf.writing import write
from slfcorpus.formats.source import Source
from slfcorpus.interlinear._judgements import with_inline
from slfcorpus.interlinear.model import Text


def restore(text: Text, original: Source, left_out: set[str]) -> str:
    """Return the ELAN file `original`, changed to say what `text` says now.

    What would not come back at an import is named in `left_out`. If that is a word, morph, gloss or
    translation, the result is that of `write`, with generic tiers.
    """
    lost: set[str] = set()
    try:
        restored = _patched(text, original, lost)
    except FormatError:
        restored = None
    left_out.update(lost if restored else ["the file's own tiers"])
    return restored or write(with_inline(text), left_out)


def _patched(text: Text, original: Source, left_out: set[str]) -> str | None:
    reading = Reading(original)
    text = replace(text, phrases=as_typed(text, reading.text, original.text))
    editor = Editor(reading.root, reading.document)
    levels = Levels(reading, editor, left_out)
    SentencePatcher(reading, levels, left_out).patch(text.phrases)
    patch_header(reading, levels, text, original)
    if not editor.finish():
        return None
    if "<!--" in original.text:
        left_out.add("comments in the XML")
    roles = {t.name: levels.roles.get(t, Role(IGNORE)) for t in editor.tiers}
    recorded = {t.name for t, role in reading.stated.items() if role != declared_role(t)}
    recorded.update(tier.name for tier in reading.added)
    # Beside a second speaker's tier, one without a speaker would be taken to name its own.
    if "" in reading.sentences.speakers.values():
        recorded.update(
            t.name for t in editor.tiers if not (t.parent or t in reading.document.tiers)
        )
    while True:
        settings = {name: str(role) for name, role in roles.items() if name in recorded}
        set_property(reading.root, RECORDED, [json.dumps(settings)] if settings else [])
        restored = editor.dumps(left_out)
        back = Reading(Source(restored))
        found = {t.name: back.inference.roles.get(t) for t in back.document.tiers if t.values}
        # Stating one tier's role can change what is inferred for another.
        mistaken = {name for name in found if roles[name] != (found[name] or Role(IGNORE))}
        if mistaken <= recorded:
            return restored if compare(text, back.text, left_out) else None
        recorded |= mistaken
