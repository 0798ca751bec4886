"""Reproduction of a chosen set of states, and the change of fertility that ends growth or decline.

`K` is a nonnegative net reproduction matrix (nested lists, NumPy or SymPy) or a model from
`rate_model`. Entry (i, j) is the flow from j to i, and states count from 1. The definitions are
those of H. Inaba, 多状態安定人口モデルにおける状態別再生産数とその応用.
"""

from .public import (
    Control,
    state_reproduction_number,
    stationary_control,
    target_kernel,
    target_matrix,
)

__all__ = [
    "Control",
    "state_reproduction_number",
    "stationary_control",
    "target_kernel",
    "target_matrix",
]
