"""The minimal sets of knockouts and over-expressions that force a condition."""
