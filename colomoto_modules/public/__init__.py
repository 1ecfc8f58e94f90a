"""The calls that users make and the objects that they hold. Each checks, calls down and wraps."""
