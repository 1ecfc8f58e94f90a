"""Keeps networks, results and tables in files."""

import errno
import warnings
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any

from ..adapters.formats.registry import EXTENSIONS
from ..budget import MAX_MEMORY
from ..errors import ModelError, located, warn, whole_number
from ..questions.problem import Settings
from ..saving import document, results
from ..saving.document import Json
from ..saving.networks import read_network, write_network
from ..saving.results import (
    read_attractors,
    read_interventions,
    read_problem,
    read_result,
    write_attractor,
    write_interventions,
    write_problem,
    write_result,
)
from ..supervision import stage
from ..table_reader import is_frame
from ..wrappers import unwrap
from .interventions import Interventions
from .network import Network, as_network, load
from .results import Attractor, AttractorSet
from .solving import run_settings

_TO_EXPORT = "For a file that other tools read, write the text of network.to_bnet()"


def save(thing: object, path: str | PathLike[str], *, limit: int | None = 1000) -> None:
    """Write a network, a result, an attractor, interventions or a table to a JSON file.

    :func:`restore` reads it, in this release and in every later one.

    Args:
        thing: What to keep.
        path: The file. One that is there already is replaced, but only once the new one is
            complete.
        limit: How many of a result's attractors the file lists; None or 0 lists all. The counts
            cover all of them in any case, and the others are found again when they are needed.

    Raises:
        TypeError: ``thing`` is of another kind, or ``path`` is no path.
        ValueError: ``limit`` is negative.
        LimitError: The file would list over a million attractors.
        FileExistsError: The file holds a model, which is never replaced.
        OSError: The file is read-only, or cannot be written.

    Examples:
        >>> import colomoto_modules as cm
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "result.json")
        ...     cm.save(cm.solve("a, a\\nb, a & !b"), path)
        ...     cm.restore(path).count()
        2
    """
    if not isinstance(path, str | PathLike):
        raise TypeError(f"the order is save(thing, path), and a {type(path).__name__} is no path")
    most = 0 if limit is None else whole_number(limit, "limit")
    file = Path(path).expanduser()
    kind, body = _written(thing, most)
    has_model_ending = file.suffix.lower() in EXTENSIONS
    if not (file.is_file() and file.stat().st_size):
        if has_model_ending:
            warn(f"this file will hold JSON for restore(), not a model. {_TO_EXPORT}", str(path))
    elif not document.is_saved_file(file) and (has_model_ending or _is_model(file)):
        cause = "save() writes JSON, and will not replace a model: choose another name"
        raise FileExistsError(errno.EEXIST, f"{cause}. {_TO_EXPORT}", str(path))
    document.write(kind, body, file)


def restore(
    path: str | PathLike[str],
    *,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> Any:
    """Read what :func:`save` wrote. This runs no code from the file, and solves nothing.

    Args:
        path: The file.
        timeout: Seconds for reading, and for each later question on a result.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        What was saved. A result has its counts and the attractors that the file lists, and solves
        again for any other question.

    Raises:
        ModelError: The file is damaged, comes from elsewhere, or needs a later release.
        TimeoutError: The ``timeout`` has passed.
        OSError: The file cannot be read.

    Examples:
        >>> import colomoto_modules as cm
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "result.json")
        ...     cm.save(cm.solve("a, a\\nb, a & !b"), path)
        ...     cm.restore(path).count()
        2
    """
    settings = run_settings(timeout, progress, max_memory)
    file = Path(path).expanduser()
    with located(str(path)):
        return settings.supervise(lambda: _restored(file, settings))


def _is_model(file: Path) -> bool:
    with warnings.catch_warnings(), suppress(ModelError):
        warnings.simplefilter("ignore")
        load(file)
        return True
    return False


def _written(thing: object, limit: int) -> tuple[str, Json]:
    if isinstance(thing, Network):
        return "network", {"network": write_network(thing)}
    if isinstance(thing, AttractorSet):
        return "result", write_result(unwrap(thing), limit)
    if isinstance(thing, Attractor):
        solved = unwrap(thing)
        return "attractor", {**write_problem(solved.problem), "attractor": write_attractor(solved)}
    if isinstance(thing, Interventions):
        return "interventions", write_interventions(unwrap(thing))
    if is_frame(thing):
        from ..saving.tables import write_table

        return "table", write_table(thing)
    advice = " It has a save() of its own." if hasattr(thing, "save") else ""
    kinds = "a Network, an AttractorSet, an Attractor, Interventions or a DataFrame"
    raise TypeError(f"save() takes {kinds}, not {type(thing).__name__}.{advice}")


@stage("reading the saved file", "save less in one file")
def _restored(file: Path, settings: Settings) -> object:
    root = document.read(file)
    match kind := root["kind"].of(str):
        case "network":
            return as_network(read_network(root["network"]))
        case "result" | results.FROM_ATTRACTOR:
            return AttractorSet(read_result(root, settings))
        case "attractor":
            return Attractor(*read_attractors([root["attractor"]], read_problem(root, settings)))
        case "interventions":
            return Interventions(read_interventions(root))
        case "table":
            from ..saving.tables import read_table

            return read_table(root)
    raise ModelError(f"this release does not know the kind {kind!r}. Upgrade the package")
