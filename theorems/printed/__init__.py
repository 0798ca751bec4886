"""Judging printed numbers: their digits, the rounding of their inputs, and common slips."""
