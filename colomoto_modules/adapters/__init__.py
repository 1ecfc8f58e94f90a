"""Files and the objects of other tools, to and from plain data."""
