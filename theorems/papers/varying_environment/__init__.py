"""H. Inaba, on reproduction in a varying environment."""
