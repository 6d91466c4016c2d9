"""Blocks worlds: their physics, a planner, what their words mean, and a picture."""
