"""Evaluate expression trees with exact numbers and enclosures; no float takes part."""

from .evaluator import Evaluator, Program, evaluate
from .truth import Truth, relate
from .values import Value, expression_of

__all__ = ["Evaluator", "Program", "Truth", "Value", "evaluate", "expression_of", "relate"]
