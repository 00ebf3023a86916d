"""From arrays and tables to cells, and back."""
