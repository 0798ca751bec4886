"""Certified derivatives, integrals, limits and series of a function with known constants."""
