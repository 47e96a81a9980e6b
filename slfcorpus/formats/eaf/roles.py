"""What a tier can be for, and the roles that the user or the file states."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from unicodedata import normalize
from urllib.parse import quote, unquote
from xml.etree.ElementTree import Element

from slfcorpus.errors import UsageError
from slfcorpus.formats.eaf.tiers import Tier
from slfcorpus.formats.source import Source
from slfcorpus.formats.tier_names import matching
from slfcorpus.formats.xmltree import line_of
from slfcorpus.interlinear import model

IGNORE = "ignore"
SPOKEN = ("txn", "trs")
# Any other key follows one of these: the second is for what is true of one occurrence of a word.
KEPT, LOCAL = "x.", "w."
# An exported file has its roles as the names of its tier types, after this.
DECLARED = "slf:"
# The header property with the roles that the tiers' own names and types would not give.
RECORDED = DECLARED + "roles"

_CODES = ("txn", "trs", "phon", "w", "m", "gl", "pos", "wlt", "tln", "lit", "n", "s", "sp")
_CODES_OF_ELAN = ("ref", "par", "ti", "ty", IGNORE)
_CODES_OF_EXPORT = ("untimed", "aligned", "start", "end", "is", "layout")
_TYPES = {
    "tln": model.GLOSS,
    "gl": model.GLOSS,
    "pos": model.CATEGORY,
    "wlt": model.LITERAL,
    "s": model.CITATION,
}


class Role(NamedTuple):
    code: str
    lang: str = ""

    def __str__(self) -> str:
        code = quote(self.code, safe=":/@").replace("-", "%2D")
        return f"{code}-{quote(self.lang)}" if self.lang else code

    @property
    def type(self) -> str:
        """The type of the items that the tier's values become."""
        if self.code.startswith((KEPT, LOCAL)):
            return self.code.partition(".")[2]
        return _TYPES.get(self.code, self.code)

    @property
    def is_local(self) -> bool:
        """Whether a word's or morph's value is stored with the sentence, not in the lexicon."""
        return self.code.startswith(LOCAL) or self.code in ("wlt", "lit", "n", "ref", "sp", "s")


def _parse(written: str) -> Role | None:
    code, _, lang = written.partition("-")
    role = Role(unquote(code), unquote(lang))
    is_known = role.code in _CODES + _CODES_OF_ELAN + _CODES_OF_EXPORT
    return role if is_known or (role.code.startswith((KEPT, LOCAL)) and role.type) else None


def declared_role(tier: Tier) -> Role | None:
    return _parse(tier.type.removeprefix(DECLARED)) if tier.type.startswith(DECLARED) else None


def recorded_roles(root: Element, tiers: Sequence[Tier], source: Source) -> dict[Tier, Role]:
    """Return the roles that an export recorded in the header."""
    found = root.find(f"HEADER/PROPERTY[@NAME='{RECORDED}']")
    try:
        written = {} if found is None else json.loads(found.text or "{}")
        return {tier: role for tier in tiers if (role := _parse(written.get(tier.name, "")))}
    except (ValueError, AttributeError, RecursionError):
        message = f"the property '{RECORDED}' is damaged, so the tiers' roles are inferred"
        line = None if found is None else line_of(found)
        source.report("eaf-roles", message, line, "Give the roles with --tier.")
        return {}


def stated_roles(
    tiers: Sequence[Tier], source: Source, recorded: Mapping[Tier, Role] | None = None
) -> dict[Tier, Role]:
    """Return the roles given by `--tier` or recorded by an export.

    `--tier` overrides an export, and an exact name overrides a pattern.
    """
    roles = {tier: role for tier in tiers if (role := declared_role(tier))}
    roles.update(recorded or {})
    names = {tier.name for tier in tiers}
    source.tiers_met.update(names)
    settings = [(normalize("NFC", name), role) for name, role in source.tiers.items()]
    for name, written in sorted(settings, key=lambda each: each[0] in names):
        role = _parse(written.strip(" \\"))
        if role is None:
            remedy = f"Choose from: {', '.join(_CODES + _CODES_OF_ELAN)}, {KEPT}KEY, {LOCAL}KEY."
            raise UsageError(f"'{written}' is not the role of a tier", remedy=remedy)
        matched = matching(name, names)
        chosen = [tier for tier in tiers if tier.name in matched]
        if not chosen:
            message = f"there is no tier '{name}'"
            source.report("eaf-no-tier", message, None, f"The tiers are {listing(tiers)}.")
        roles.update(dict.fromkeys(chosen, role))
    return roles


def listing(tiers: Sequence[Tier]) -> str:
    return ", ".join(f"'{tier.name}'" for tier in tiers)


def setting(name: str, role: str) -> str:
    """Return `NAME=ROLE` as it would be typed after `--tier`, quoted if need be."""
    typed = f"{name}={role}"
    return typed if re.fullmatch(r"[\w@=.%:-]+", typed) else f'"{typed}"'
