"""The subcommands that give probabilities: fates and timecourse."""

from argparse import ArgumentTypeError, Namespace
from contextlib import suppress
from fractions import Fraction

from colomoto_modules.cli.jobs import add_jobs, pool_of
from colomoto_modules.cli.options import (
    AddParser,
    add_chances,
    add_command,
    add_figure,
    add_markers,
    assignment,
    fix_of,
    markers_given,
    natural,
    network_of,
    rates_given,
    save_figure,
    single_valued,
)
from colomoto_modules.display.fates import fates_csv, fates_text
from colomoto_modules.public.courses import linechart, timecourse
from colomoto_modules.public.fates import barchart, fates
from colomoto_modules.public.network import read_network
from colomoto_modules.questions.fates.question import MAX_COURSE_STEPS, MAX_STEPS
from colomoto_modules.questions.rates import MODEL

MOST_TIMES = 1_000_000
"""A range with more is surely a slip."""


def add_fates_command(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "fates", "give the probability of each phenotype", _run_fates)
    add_markers(parser)
    add_chances(parser)
    add = parser.add_argument
    add(
        "--max-steps",
        metavar="N",
        type=natural,
        default=MAX_STEPS,
        help=f"leave a run undecided after this many (default: {MAX_STEPS})",
    )
    add_jobs(parser)
    add("--format", choices=["table", "csv"], default="table", help="default: table")
    add_figure(parser, "--barchart", "also draw a bar chart")


def _run_fates(options: Namespace) -> None:
    network = network_of(options)
    passed = "method", "runs", "seed", "max_steps", "timeout", "engine", "progress", "max_memory"
    with pool_of(options.jobs) as executor:
        table = fates(
            network,
            single_valued(options.start, "--start"),
            markers_given(network, options),
            fix=fix_of(options),
            rates=rates_given(options),
            executor=executor,
            **{name: getattr(options, name) for name in passed},
        )
    print(fates_csv(table) if options.format == "csv" else fates_text(table))
    if options.figure:
        save_figure(barchart(table), options)


def add_timecourse_command(add_parser: AddParser) -> None:
    summary = "give the probability of each marker over time"
    parser = add_command(add_parser, "timecourse", summary, _run_timecourse)
    add_markers(parser)
    add_chances(parser)
    add = parser.add_argument
    add(
        "--times",
        metavar="TIMES",
        type=_times,
        required=True,
        help="such as 1,2,5; or 0:50 for each whole time up to 50, or 0:50:0.5 with a step",
    )
    add(
        "--schedule",
        metavar="TIME:NAME=0|1,...",
        type=_entry,
        action="append",
        help="set and hold these variables until the next such time; may be repeated; "
        "'40:' lets all go (default: the model's own schedule)",
    )
    add(
        "--max-steps",
        metavar="N",
        type=natural,
        default=MAX_COURSE_STEPS,
        help=f"give up if a run needs more (default: {MAX_COURSE_STEPS})",
    )
    add_jobs(parser)
    add("--format", choices=["table", "csv"], default="table", help="default: table")
    add_figure(parser, "--linechart", "also draw the curves")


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


def _entry(text: str) -> tuple[float, list[tuple[str, int | str]]]:
    time, colon, values = text.partition(":")
    with suppress(ValueError):
        if colon:
            return float(time), [assignment(part) for part in values.split(",") if part.strip()]
    raise ArgumentTypeError(f"expected a time, ':' and values, such as 20:TNF=0, not {text!r}")


def _run_timecourse(options: Namespace) -> None:
    if options.engine != "native":
        raise ValueError("a time course solves no module: leave out --engine")
    network = network_of(options, read_network)
    entries: dict[float, list[tuple[str, int | str]]] = {}
    for time, values in options.schedule or []:
        entries.setdefault(time, []).extend(values)
    passed = "method", "runs", "seed", "max_steps", "timeout", "progress", "max_memory"
    with pool_of(options.jobs) as executor:
        table = timecourse(
            network,
            single_valued(options.start, "--start"),
            markers_given(network, options),
            options.times,
            fix=fix_of(options),
            rates=rates_given(options) or MODEL,
            schedule={t: single_valued(own, "--schedule") for t, own in entries.items()} or None,
            executor=executor,
            **{name: getattr(options, name) for name in passed},
        )
    print(fates_csv(table) if options.format == "csv" else fates_text(table))
    if options.figure:
        save_figure(linechart(table), options)
