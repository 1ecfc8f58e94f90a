"""The truth tables of BNS and CANA.

``.v 2`` counts the nodes, ``.l 1 A`` names one, and ``.n 1 1 2`` starts the table of node 1,
which has one regulator, node 2. In a row such as ``1-0 1``, a dash stands for both values.
"""

import re
from collections import Counter
from dataclasses import dataclass, field

from ...errors import ModelError, quote, warn
from ...network.expression import AND, NOT, OR, Expression, join
from ...network.model import Model
from ...supervision import interruptible
from ..rules.overlap import overlapping_levels
from .lines import numbered, statements, two_rules, unexpected
from .sources import Document

_NUMBERS = re.compile(r"[0-9]{1,9}(?:\s+[0-9]{1,9})*")
_LABEL = re.compile(r"([0-9]{1,9})\s+(.+)")
_ROW = re.compile(r"[-01]*[01]")
_REMARK = re.compile(r"\s*#+\s*(?:([0-9]{1,9})\s*=\s*(\S.*)|([A-Za-z_]\w*)\s*)")


@dataclass
class _TruthTable:
    line: int
    regulators: list[int]
    rows: list[str] = field(default_factory=list)


def read(document: Document) -> Model:
    """The model of a .cnet file. A node is off wherever no row says that it is on."""
    count, count_line = 0, 0
    labels: dict[int, str] = {}
    tables: dict[int, _TruthTable] = {}
    table = None
    for number, line in statements(document.text):
        keyword, rest = line[:2], line[2:].strip()
        numbers = [int(word) for word in rest.split()] if _NUMBERS.fullmatch(rest) else []
        if not count:
            if keyword != ".v" or len(numbers) != 1 or not numbers[0]:
                raise unexpected(line, "'.v' and the number of nodes", number)
            count, count_line = numbers[0], number
        elif keyword == ".e":
            break
        elif keyword == ".l" and (label := _LABEL.fullmatch(rest)):
            _check_nodes([int(label[1])], count, number)
            if labels.setdefault(int(label[1]), label[2]) != label[2]:
                raise ModelError(f"node {label[1]} has two labels: remove one", line=number)
        elif keyword == ".n":
            if len(numbers) < 2 or numbers[1] != len(numbers) - 2:
                raise unexpected(line, "'.n', a node, a count, and that many regulators", number)
            node, _, *regulators = numbers
            _check_nodes([node, *regulators], count, number)
            if node in tables:
                raise two_rules(str(node), tables[node].line, number)
            table = tables[node] = _TruthTable(number, regulators)
        elif table and _ROW.fullmatch(row := "".join(line.split())):
            if len(row) != len(table.regulators) + 1:
                form = f"{len(table.regulators)} values of regulators and a result"
                raise unexpected(line, form, number)
            table.rows.append(row)
        else:
            raise unexpected(line, "'.l', '.n' or a row such as '1-0 1'", number)
    if len(tables) < count:
        missing = next(node for node in range(1, count + 1) if node not in tables)
        cause = f"node {missing} has no table: add one, or correct the number of nodes"
        raise ModelError(cause, line=count_line)
    names = _names(labels, tables, document)
    rules = {names[node]: _rule(tables[node], names) for node in names}
    if empty := [names[n] for n in names if not (tables[n].regulators or tables[n].rows)]:
        if labels:  # Only CANA has labels.
            for name in empty:
                del rules[name]
            meaning = f"free inputs, as in CANA. For BNS's meaning, fix={dict.fromkeys(empty, 0)}"
        else:
            meaning = "0, as in BNS. For CANA's free inputs, make each its own regulator"
        shown = quote(", ".join(empty))
        warn(f"the nodes with an empty table ({shown}) are {meaning}", document.name)
    return Model(rules, order=names.values(), source=document.name)


def _check_nodes(nodes: list[int], count: int, line: int) -> None:
    for node in nodes:
        if not 1 <= node <= count:
            raise ModelError(f"there is no node {node}: number them from 1 to {count}", line=line)


def _names(
    labels: dict[int, str], tables: dict[int, _TruthTable], document: Document
) -> dict[int, str]:
    """A node's label; or else the name in a remark just above its table; or else ``x1``."""
    nodes = {table.line - 1: node for node, table in tables.items()}
    wanted = {node: f"x{node}" for node in sorted(tables)}
    for number, line in numbered(document.text):
        found = _REMARK.fullmatch(line) if number in nodes else None
        if found and (found[3] or int(found[1]) == nodes[number]):
            wanted[nodes[number]] = found[3] or found[2].strip()
    wanted |= labels
    uses = Counter(wanted.values())
    names = {node: f"{name}_{node}" if uses[name] > 1 else name for node, name in wanted.items()}
    owners: dict[str, int] = {}
    for node, name in names.items():
        if owners.setdefault(name, node) != node:
            cause = f"two nodes are named {quote(name)}: give each its own '.l' line"
            raise ModelError(cause, line=tables[node].line)
    return names


def _rule(table: _TruthTable, names: dict[int, str]) -> Expression:
    literals: list[dict[str, Expression]] = [
        {"1": (names[node],), "0": (names[node], NOT)} for node in table.regulators
    ]

    def cube(row: str) -> Expression:
        pairs = zip(literals, row[:-1], strict=True)
        return join(AND, [literal[value] for literal, value in pairs if value != "-"])

    sides = ([row for row in table.rows if row[-1] == bit] for bit in "01")
    off, on = (join(OR, map(cube, interruptible(rows))) for rows in sides)
    if overlapping_levels([(0, off), (1, on)]):
        cause = "rows of this table give both 0 and 1 for the same values: correct one of them"
        raise ModelError(cause, line=table.line)
    return on
