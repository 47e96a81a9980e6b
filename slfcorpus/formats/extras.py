"""Libraries that are installed only on request, as the package's extras."""

from importlib import import_module

from slfcorpus.errors import SlfError

# For each extra: the module to import, its name on PyPI, and what needs it.
_EXTRAS = {
    "cldf": ("pycldf", "pycldf", "CLDF"),
    "docx": ("docx", "python-docx", "writing for Word"),
    "web": ("flask", "Flask", "the web viewer"),
}


def require(extra: str) -> None:
    """Raise `SlfError`, saying how to install the extra, if its library cannot be imported."""
    module, library, purpose = _EXTRAS[extra]
    try:
        import_module(module)
    except ImportError:
        raise SlfError(
            f"{purpose} needs {library}, which is not installed",
            remedy=f'Install it with: pip install "slfcorpus[{extra}]"',
        ) from None
