"""The source texts, one folder each: a claims.toml, and the procedures that it names."""
