"""Questions about time: courses of the markers, and their averages over an oscillation."""
