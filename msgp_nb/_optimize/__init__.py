"""What `method="optimize"` does."""
