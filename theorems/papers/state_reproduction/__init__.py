"""H. Inaba on state-reproduction numbers in the multistate stable population model."""
