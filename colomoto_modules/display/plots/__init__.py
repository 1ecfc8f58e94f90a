"""Answers as pictures: charts by matplotlib, and graphs by Graphviz."""
