"""``colomoto-modules modules``."""

from argparse import Namespace

from colomoto_modules.cli.options import AddParser, add_command, fix_of, network_of, within_timeout
from colomoto_modules.display.text import modules_table
from colomoto_modules.public.decomposition import decompose


def register(add_parser: AddParser) -> None:
    add_command(add_parser, "modules", "list the strong modules in topological order", run)


def run(options: Namespace) -> None:
    def work() -> str:
        network = network_of(options)
        parts = decompose(network, fix_of(options), max_memory=options.max_memory)
        return modules_table(network, parts.modules, parts.graph.pred)

    print(within_timeout(options, work))
