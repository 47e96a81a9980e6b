"""WebVTT subtitles."""

from html import escape

from slfcorpus.formats.cues import cues, timestamp
from slfcorpus.interlinear.model import Text


def write(text: Text, left_out: set[str]) -> str:
    blocks = ["WEBVTT"]
    for cue in cues(text, left_out):
        voice = f"<v {escape(cue.speaker, quote=False)}>" if cue.speaker else ""
        body = "\n".join(escape(line, quote=False) for line in cue.lines)
        blocks.append(f"{timestamp(cue.start, '.')} --> {timestamp(cue.end, '.')}\n{voice}{body}")
    return "\n\n".join(blocks) + "\n"
