"""Unsigned lecture slides on age-structured models."""
