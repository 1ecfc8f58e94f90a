"""``colomoto-modules interventions``."""

from argparse import Namespace
from typing import Any

from colomoto_modules.cli.batches import add_jobs, pool_of, split_names
from colomoto_modules.cli.options import AddParser, add_command, fix_of, natural, network_of
from colomoto_modules.display.interventions import as_csv, as_json, as_text
from colomoto_modules.public.interventions import find

WRITERS = {"table": as_text, "json": as_json, "csv": as_csv}
VALUES = {"0": (0,), "1": (1,), "0,1": (0, 1)}


def register(add_parser: AddParser) -> None:
    summary = "list the minimal sets of knockouts and over-expressions that force a target"
    parser = add_command(add_parser, "interventions", summary, run)
    add = parser.add_argument
    names: dict[str, Any] = {"metavar": "NAME,...", "action": "append"}
    add("--target", metavar="FORMULA", required=True, help="what must hold, such as 'p53 & !ERK'")
    add("--max-size", metavar="N", type=natural, default=2, help="most to hold (default: 2)")
    add("--variables", help="hold only these (default: all)", **names)
    add("--exclude", default=[], help="never hold these", **names)
    add(
        "--values",
        metavar="0|1|0,1",
        choices=VALUES,
        default="0,1",
        help="0 is knockouts only, 1 is over-expression only (default: both)",
    )
    add("--format", choices=WRITERS, default="table", help="default: table")
    add_jobs(parser)


def run(options: Namespace) -> None:
    if options.engine != "native":
        raise ValueError("interventions need the native engine: leave out --engine")
    network = network_of(options)
    with pool_of(options.jobs) as executor:
        answer = find(
            network,
            options.target,
            options.max_size,
            options.variables and split_names(network, options.variables),
            split_names(network, options.exclude),
            VALUES[options.values],
            fix_of(options),
            options.timeout,
            executor,
            options.progress,
            options.max_memory,
        )
    print(WRITERS[options.format](answer))
