"""Tiers that a person added to an export. ELAN wants a type for each, so they have the export's."""

import re
from collections.abc import Sequence

from slfcorpus.formats.eaf import names
from slfcorpus.formats.eaf.builder import short_name
from slfcorpus.formats.eaf.roles import KEPT, LOCAL, declared_role
from slfcorpus.formats.eaf.tiers import Tier


def forget_borrowed_types(tiers: Sequence[Tier]) -> None:
    """Take its type from each such tier, so that its name and content decide its role."""
    renamed = [tier for tier in tiers if declared_role(tier) and not _has_its_name(tier)]
    for tier in [each for each in renamed if _is_added(each, tiers)]:
        tier.type = ""


def _has_its_name(tier: Tier) -> bool:
    role = declared_role(tier)
    own = re.escape(short_name(role)) if role else ""
    return bool(re.fullmatch(rf"(\w+-)?{own}(#\d+)?(@.*)?", tier.name, re.DOTALL))


def _is_added(tier: Tier, tiers: Sequence[Tier]) -> bool:
    """Return False for a tier that was only renamed, or is a further speaker's."""
    role = declared_role(tier)
    if not role or any(child.values for child in tier.children):
        return False
    beside = [t for t in tiers if t.parent is tier.parent and t.type == tier.type and t is not tier]
    hint = names.hint(tier)
    named = "" if hint.is_typed else hint.code
    if not tier.parent:
        is_speaker = bool(tier.participant) and named in ("", role.code)
        return any(map(_has_its_name, beside)) and not is_speaker
    is_other = named not in ("", role.code) and not role.code.startswith((KEPT, LOCAL))
    return any(map(_has_its_name, beside)) or (is_other and not tier.divides)
