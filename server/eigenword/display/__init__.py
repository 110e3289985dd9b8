"""Findings as the command and the web page both show them."""
