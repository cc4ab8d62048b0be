"""Plots and commands."""
