"""``colomoto-modules validate``."""

from argparse import Namespace

from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    fix_of,
    natural,
    network_of,
    within_timeout,
)
from colomoto_modules.public.cross_validation import DEFAULT_SLICES, DEFAULT_TIMEOUT, cross_validate
from colomoto_modules.validation.tools import TOOLS


def register(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "validate", "compare the attractors with other tools'", run)
    parser.set_defaults(timeout=DEFAULT_TIMEOUT)
    parser.epilog = (
        f"--timeout is for each tool, and is {DEFAULT_TIMEOUT:g} by default. The exit status is 0 "
        "only if a tool agrees and none disagrees."
    )
    parser.add_argument(
        "--tool",
        dest="tools",
        type=str.lower,
        choices=[tool.name for tool in TOOLS],
        action="append",
        help="compare with this tool; may be repeated (default: all)",
    )
    parser.add_argument(
        "--slices",
        metavar="N",
        type=natural,
        default=DEFAULT_SLICES,
        help="check N random valuations of the inputs where a tool cannot take the whole result "
        f"(default: {DEFAULT_SLICES})",
    )
    parser.add_argument("--seed", metavar="N", type=natural, default=0, help="chooses those")


def run(options: Namespace) -> int:
    report = cross_validate(
        within_timeout(options, lambda: network_of(options)),
        options.tools,
        options.timeout,
        slices=options.slices,
        seed=options.seed,
        engine=options.engine,
        fix=fix_of(options),
        progress=options.progress,
        max_memory=options.max_memory,
    )
    print(report)
    return 0 if report.ok else 1
