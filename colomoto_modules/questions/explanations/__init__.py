"""Why the attractors are what they are: the choice that each module makes."""
