"""Checks a certificate against the question that was asked, and holds the verified answer."""
