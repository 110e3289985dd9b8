"""Likely misspellings, by a noisy channel: is an unknown word meant, or was a near word meant and mistyped?"""
