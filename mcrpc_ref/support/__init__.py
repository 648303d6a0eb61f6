"""Helpers that every layer may use: errors, files, the printing of numbers, and HiGHS."""
