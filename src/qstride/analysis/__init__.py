"""Runs held against the exact models, costs, reductions, scans, sweeps and plots."""
