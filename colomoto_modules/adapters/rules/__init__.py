"""Rules as text: reading them, and writing them so that they read back."""
