"""From tiers, whichever format they were read from, to the phrases of a text."""

from collections.abc import Collection, Sequence

from slfcorpus.errors import FormatError
from slfcorpus.formats.eaf._doubts import Doubts
from slfcorpus.formats.eaf.inference import Inference
from slfcorpus.formats.eaf.roles import IGNORE, declared_role, listing, setting
from slfcorpus.formats.eaf.sentences import SentenceReader
from slfcorpus.formats.eaf.structure import Structure
from slfcorpus.formats.eaf.tiers import Tier
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import Text


def interpret(
    tiers: Sequence[Tier],
    structure: Structure,
    source: Source,
    text: Text,
    added: Collection[Tier] = (),
) -> tuple[Inference, SentenceReader]:
    """Give the tiers their roles, report those and the doubts about them, and fill in `text`."""
    inference = Inference(structure)
    _check_mapped(tiers, structure, inference, source)
    doubts = Doubts(structure, inference, source)
    doubts.report()
    sentences = SentenceReader(structure, inference, source, text, added)
    sentences.read()
    doubts.report_misfits(sentences.words.misfits)
    return inference, sentences


def _check_mapped(
    tiers: Sequence[Tier], structure: Structure, inference: Inference, source: Source
) -> None:
    """Report the role given to each tier, or raise `FormatError` if the file cannot be mapped."""
    line = tiers[0].line if tiers else 1
    if not any(tier.annotations for tier in tiers):
        message = "there are no annotations" + (f" on {listing(tiers)}" if tiers else "")
        raise FormatError(message, source.name, line, "Transcribe it first, or leave it out.")
    written = [tier for tier in tiers if tier.values]
    roles = {tier: inference.roles.get(tier) for tier in written}
    has_forms = any(role and role.code in ("txn", "trs", "w", "m") for role in roles.values())
    is_exported = any(map(declared_role, tiers))
    if not structure.sentences or (written and not has_forms and not is_exported):
        likeliest = min(written or tiers, key=lambda tier: bool(structure.code(tier)))
        example = setting(likeliest.name, "txn")
        message = f"no tier was recognized as the transcription, among {listing(written or tiers)}"
        raise FormatError(message, source.name, line, f"Name it, as in --tier {example}.")
    if not written:
        message = f"the annotations on {listing(structure.sentences)} are all empty"
        remedy = "Only their times were imported; use --replace once they are transcribed."
        source.report("eaf-empty", message, line, remedy)
    elif not all(map(declared_role, written)):
        settings = ", ".join(setting(t.name, str(role or IGNORE)) for t, role in roles.items())
        remedy = "To change any, import again with --replace and --tier NAME=ROLE."
        source.report("eaf-roles", f"tiers read as {settings}", None, remedy, "note")
