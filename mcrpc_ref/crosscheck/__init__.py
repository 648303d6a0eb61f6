"""Tests other implementations, for `mcrpc crosscheck` and `vectors`. See docs/crosscheck.md."""
