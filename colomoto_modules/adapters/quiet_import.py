"""Importing the CoLoMoTo packages without their effects on a notebook."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def notebook_untouched() -> Iterator[None]:
    """In IPython, colomoto_jupyter's first import changes an option of pandas for good.

    It also warns in red that ipylab is missing, which only its menus need.
    """
    import pandas

    def is_wanted(record: logging.LogRecord) -> bool:
        return "ipylab" not in record.getMessage()

    logger = logging.getLogger("colomoto_jupyter")
    logger.addFilter(is_wanted)
    try:
        with pandas.option_context("display.max_columns", pandas.get_option("display.max_columns")):
            yield
    finally:
        logger.removeFilter(is_wanted)
