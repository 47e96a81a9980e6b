"""The columns that `--code` gives a role, and those that are left without one."""

from collections.abc import Mapping

from slfcorpus.errors import FormatError, UsageError
from slfcorpus.formats.cldf import terms
from slfcorpus.formats.cldf.tables import Table
from slfcorpus.formats.source import Source

_MAPPED = {*terms.CODES.values(), *terms.TIERS, *terms.PHRASE_ITEMS}
_MAPPED |= {terms.START, terms.END, terms.EXACT, "position", "lgrConformance"}
_MAPPED |= {f"{each}Reference" for each in ("language", "metaLanguage", "example", "contribution")}


def chosen_columns(source: Source) -> dict[str, str]:
    """The names of columns, by the roles that the user gave them."""
    return {_role(code, name): name for code, name in source.codes.items()}


def _role(written: str, name: str) -> str:
    code, _, lang = written.partition("-")
    if written in terms.CODES:
        return terms.CODES[written]
    if lang and code in terms.CODES_WITH_LANGUAGE:
        return f"{terms.ITEM}{terms.CODES_WITH_LANGUAGE[code]}-{lang}"
    choices = [*terms.CODES, *(f"{each}-LANG" for each in terms.CODES_WITH_LANGUAGE)]
    message = f"--code {written}={name}: '{written}' is no code for a column"
    raise UsageError(message, remedy=f"Choose from: {', '.join(choices)}.")


def listed(table: Table) -> str:
    return ", ".join(map(table.name, table.columns))[:300] or "none"


def check_chosen(table: Table, chosen: Mapping[str, str]) -> None:
    """Raise `FormatError` if a `--code` choice names a missing column, or one chosen twice.

    This holds even if another column has that role by its name.
    """
    names = {role: set(map(terms.folded, column.names)) for role, column in table.columns.items()}
    for role, name in chosen.items():
        if terms.folded(name) in names.get(role, ()):
            continue
        message = f"there is no column '{name}'; the columns are {listed(table)}"
        if any(terms.folded(name) in each for each in names.values()):
            message = f"the column '{name}' is given two codes"
        raise FormatError(message, table.source.name, 1, "Correct --code.")


def report_unmapped(table: Table) -> None:
    filled = {role for row in table.rows for role in row.values} - _MAPPED
    roles = [role for role in table.columns if role in filled and not role.startswith(terms.ITEM)]
    if roles:
        table.source.report(
            "cldf-columns",
            f"kept under their own names: {', '.join(map(table.name, roles))}",
            1,
            "If one holds morphs, glosses or a translation, import again with --replace and say "
            "so, as in --code tln-es=COLUMN.",
            "note",
        )
