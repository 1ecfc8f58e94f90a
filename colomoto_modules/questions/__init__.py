"""What can be asked of a network. Each question works on internal values, and gives plain data."""
