"""The attractors of a problem: counted, narrowed, listed and grouped into phenotypes."""
