"""H. Inaba, on the relation between period and cohort total fertility."""
