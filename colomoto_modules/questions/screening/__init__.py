"""Phenotypes of many mutants of one network."""
