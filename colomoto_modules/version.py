"""The version. The wheel and the conda recipe read it here."""

__version__ = "0.4.0"
