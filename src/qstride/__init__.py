"""Quantum-walk search on any graph."""
