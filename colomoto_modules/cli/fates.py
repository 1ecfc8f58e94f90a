"""The subcommands that give probabilities: fates and timecourse."""

import re
from argparse import ArgumentTypeError
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

from ..display.plots.picture import Picture
from ..display.tables.frames import csv_text, frame_rows
from ..display.tables.terminal import probabilities_table
from ..public.courses import linechart, timecourse
from ..public.fates import barchart, fates
from ..public.network import read_network
from ..questions.method import MAX_COURSE_STEPS, MODEL
from .jobs import start_pool
from .options import SAMPLING, Options, Parser, settings_text

MOST_TIMES = 1_000_000
"""A range with more is surely a slip."""


def fates_options(parser: Parser) -> None:
    parser.add_markers()
    parser.add_chances()
    parser.add_format()
    parser.add_figure("--barchart", "also draw a bar chart")


def run_fates(options: Options) -> None:
    """Give the probability of each phenotype."""
    network = options.load_network()
    start, markers = settings_text(options.start) or "", options.markers_given(network)
    passed = options.keywords(*SAMPLING, "engine")
    with start_pool(options.jobs) as executor:
        table = fates(network, start, markers, executor=executor, **passed)
    _show(table, barchart, options)


def _show(table: Any, draw: Callable[[Any], Picture], options: Options) -> None:
    print((csv_text if options.format == "csv" else probabilities_table)(*frame_rows(table)))
    if options.figure:
        options.save_figure(draw(table))


def timecourse_options(parser: Parser) -> None:
    parser.add_markers()
    parser.add_chances(MAX_COURSE_STEPS)
    times = "such as 1,2,5; or 0:50 for each whole time up to 50, or 0:50:0.5 with a step"
    parser.add_argument("--times", metavar="TIMES", type=_times, required=True, help=times)
    schedule = (
        "set and hold these variables until the next such time; '40:' lets all go "
        "(default: the model's own schedule)"
    )
    parser.add_repeated("--schedule", "TIME:NAME=0|1,...", schedule, type=_entry)
    parser.add_format()
    parser.add_figure("--linechart", "also draw the curves")


def _times(text: str) -> list[float]:
    """Fractions keep a step such as 0.1 from gathering rounding errors."""
    try:
        if ":" not in text:
            return [float(time) for time in text.split(",")]
        first, last, step = map(
            Fraction, (f"{text}:1" if text.count(":") == 1 else text).split(":")
        )
        count = (last - first) // step + 1
        if step > 0 and 0 < count <= MOST_TIMES:
            return [float(first + k * step) for k in range(count)]
    except (ValueError, ArithmeticError):
        pass
    raise ArgumentTypeError(
        f"expected up to {MOST_TIMES:,} times, such as 1,2,5 or 0:50 or 0:50:0.5, not {text!r}"
    )


def _entry(text: str) -> tuple[float, str]:
    time, colon, values = text.partition(":")
    with suppress(ValueError):
        if colon:
            return float(time), re.sub(",+", ",", values).strip(", ")
    raise ArgumentTypeError(f"expected a time, ':' and values, such as 20:TNF=0, not {text!r}")


def run_timecourse(options: Options) -> None:
    """Give the probability of each marker over time."""
    if options.engine != "native":
        raise ValueError("a time course solves no module: leave out --engine")
    network = options.load_network(read_network)
    entries: dict[float, list[str]] = {}
    for time, values in options.schedule:
        entries.setdefault(time, []).extend([values] if values else [])
    schedule = {time: settings_text(texts) or "" for time, texts in entries.items()}
    start, markers = settings_text(options.start) or "", options.markers_given(network)
    passed = options.keywords(*SAMPLING, "times")
    passed["rates"] = passed["rates"] or MODEL
    with start_pool(options.jobs) as executor:
        table = timecourse(
            network, start, markers, schedule=schedule or None, executor=executor, **passed
        )
    _show(table, linechart, options)
