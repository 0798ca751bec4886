"""Proofs by normal forms, verified calculus and z3. docs/proofs.md describes the methods."""

from .attempt import attempt_proof

__all__ = ["attempt_proof"]
