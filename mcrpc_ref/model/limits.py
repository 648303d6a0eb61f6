"""Size limits of an instance. The checker has its own, which are no stricter."""

MAX_DEMANDS = 200_000
MAX_DIGITS = 1_000
"""Digits in the ring's size, a weight's numerator, and the weights' common denominator."""

TOO_LARGE: int = 10**MAX_DIGITS
