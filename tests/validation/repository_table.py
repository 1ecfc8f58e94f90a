"""Prints the table of docs/validation.md: python -m tests.validation.repository_table"""

import sys

import colomoto_modules as cm
from colomoto_modules.validation.tools import TOOLS
from tests.validation.peers import repository


def cell(check):
    if check.verdict != "agrees":
        return check.verdict
    marks = "†" * bool(check.findings) + "‡" * ("sample" in check.detail or bool(check.slices))
    return f"agrees, {check.seconds:.2f}{marks}"


def main():
    titles = ["model", "variables", "attractors", "ours", *(tool.name for tool in TOOLS)]
    print(f"| {' | '.join(titles)} |\n|---|--:|--:|--:|{'---|' * len(TOOLS)}")
    failed = []
    for name, text in repository().items():
        network = cm.load(text)
        report = cm.cross_validate(network)
        cells = [name, str(len(network.variables)), f"{report.count:,}", f"{report.seconds:.2f}"]
        print(f"| {' | '.join([*cells, *map(cell, report.checks.values())])} |", flush=True)
        if not report.ok:
            failed.append(name)
    return f"not validated: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main())
