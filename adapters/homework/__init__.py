"""Homework: a sheet for each student, a key, and marks. An ordinary plugin."""
