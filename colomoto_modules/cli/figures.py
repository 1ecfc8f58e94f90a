"""The options of any command that saves a picture."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from colomoto_modules.display.picture import DPI, Picture, checked_dpi, format_of


def add_figure(parser: ArgumentParser, flag: str, purpose: str, required: bool = False) -> None:
    add = parser.add_argument_group("picture").add_argument
    endings = f"{purpose}: a .svg, .pdf or .png file"
    add(flag, dest="figure", metavar="FILE", type=_path, required=required, help=endings)
    add("--title", metavar="TEXT", default=True, help="in place of its own; '' for none")
    add("--no-notes", dest="notes", action="store_false", help="leave out the lines under it")
    add("--dpi", metavar="N", type=_dpi, default=DPI, help=f"of a PNG (default: {DPI})")


def save_figure(picture: Picture, options: Namespace) -> None:
    picture.save(options.figure, title=options.title, notes=options.notes, dpi=options.dpi)


def _path(text: str) -> Path:
    """Checked before the work, which may be long."""
    try:
        format_of(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
    if not Path(text).parent.is_dir():
        raise ArgumentTypeError(f"there is no folder {str(Path(text).parent)!r}")
    return Path(text)


def _dpi(text: str) -> float:
    try:
        return checked_dpi(int(text) if text.isdecimal() else text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
