"""The file format of docs/saving.md. It is promised for ever, so it holds nothing of the solver."""
