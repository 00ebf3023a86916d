"""`msgp` and its demo."""
