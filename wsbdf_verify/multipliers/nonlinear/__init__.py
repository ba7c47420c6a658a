"""Implicit-explicit pairs on nonlinear problems. docs/nonlinear.md has the mathematics."""
