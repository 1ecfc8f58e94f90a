"""Published models to try: those that are installed with pyboolnet."""

from importlib.util import find_spec
from pathlib import Path


def example(name: str = "grieco_mapk") -> Path:
    """The file of a model that comes with pyboolnet. Any call takes it as its model.

    The default is the MAPK network of Grieco et al., PLOS Computational Biology, 2013. A published
    model's file names its source. An unknown ``name`` raises a ValueError that lists the others.

    >>> example("faure_cellcycle").name
    'faure_cellcycle.bnet'
    """
    package = find_spec("pyboolnet")  # Importing it would set up logging and print banners.
    if package is None or package.origin is None:
        raise ModuleNotFoundError("the example models come with pyboolnet: pip install pyboolnet")
    files = Path(package.origin).parent.glob("repository/*/*.bnet")
    models = {file.stem: file for file in files if file.stem == file.parent.name}
    if name not in models:
        raise ValueError(f"no example is named {name!r}. There are: {', '.join(sorted(models))}")
    return models[name]
