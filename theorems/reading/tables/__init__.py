"""Matrices and rate tables, read from the files in which people save them."""

from .table import read_table

__all__ = ["read_table"]
