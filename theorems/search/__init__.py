"""The hunt for counterexamples: building cases in each domain, trying them, shrinking failures."""
