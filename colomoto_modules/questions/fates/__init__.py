"""Fates and basins: how likely each phenotype is, and from which states it can be reached."""
