"""H. Inaba (1987), Mathematical Foundations of Multidimensional Stable Population Theory I."""
