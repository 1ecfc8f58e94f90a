"""Model files: one module a format, each imported when a file needs it."""

from colomoto_modules.adapters.formats.reading import FORMATS, read
from colomoto_modules.adapters.formats.sources import Source

__all__ = ["FORMATS", "Source", "read"]
