"""Checks a result against other tools, each in a process of its own."""
