"""Finding the tiers that do the same job for different speakers, such as `ft@A` and `ft@B`."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence

from slfcorpus.formats.eaf import evidence, names
from slfcorpus.formats.eaf.roles import declared_role
from slfcorpus.formats.eaf.tiers import Tier

_PIECE = re.compile(r"[^\W\d_]+|\d+")


def join_twins(tiers: Sequence[Tier]) -> None:
    """Give each tier its `twins`, and the name that it has in common with them."""
    roots = [tier for tier in tiers if not tier.parent and not declared_role(tier)]
    # One speaker's `ref` may hold numbers where another's has the transcription.
    numbered = {tier for tier in tiers if evidence.is_numbering(tier)}
    stems: dict[Tier, str] = {}
    groups: defaultdict[Hashable, dict[Tier, Tier]] = defaultdict(dict)
    for root in roots:
        for tier in (each for each in root.walk() if not declared_role(each)):
            stems[tier] = _stem(tier, root)
            if tier is not root or _speaker(root):
                name = stems[tier].lower() or (tier.type,)
                groups[name, tier.constraint, tier in numbered].setdefault(root, tier)
    for group in groups.values():
        twins = list(group.values())
        for tier in twins if len(twins) > 1 else ():
            tier.twins = twins
            if len({names.without_speaker(each) for each in twins}) > 1:
                tier.common_name = stems[tier]
    # Tiers that are named for their speakers alone are known by what depends on them.
    alike: defaultdict[Hashable, list[Tier]] = defaultdict(list)
    for root in roots:
        if not root.twins and any(child.twins for child in root.children):
            alike[root.type, root in numbered, names.hint(root)[:2]].append(root)
    for twins in alike.values():
        for root in twins:
            root.twins = twins


def _speaker(tier: Tier) -> str:
    return tier.participant or tier.name.partition("@")[2]


def _stem(tier: Tier, root: Tier) -> str:
    """Return a tier's name without the pieces that stand for its speaker."""
    own = {*_PIECE.findall(_speaker(tier)), *_PIECE.findall(_speaker(root))}
    if tier is not root:
        own.update(piece for piece in _PIECE.findall(root.name) if not names.is_role(piece))
    if "@" in tier.name:
        return tier.name.partition("@")[0]
    return " ".join(piece for piece in _PIECE.findall(tier.name) if piece not in own)
