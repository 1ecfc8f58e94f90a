"""A network whose names mean something to HTML, MathJax, DOT, a terminal or a spreadsheet."""

from colomoto_modules.network.expression import AND, NOT
from colomoto_modules.public.network import Network

NAMES = ["<i>x</i>", 'a"];b\\N', "$y$&lt;", "=1+1", "bell\x07"]


def odd_network():
    tag, quote, maths, formula, bell = NAMES
    return Network(
        {quote: (tag, maths, NOT, AND), maths: (quote,), formula: (maths,), bell: (formula,)}
    )
