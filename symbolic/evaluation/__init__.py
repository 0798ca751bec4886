"""Evaluate expression trees with exact numbers and enclosures; no float takes part."""

from .evaluator import Evaluator, Program, RecordedComparison
from .truth import Truth, relate
from .values import Value, expression_of

__all__ = ["Evaluator", "Program", "RecordedComparison", "Truth", "Value", "expression_of", "relate"]
