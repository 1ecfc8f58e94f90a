"""Answers as tables: DataFrames, text, HTML, CSV and JSON."""
