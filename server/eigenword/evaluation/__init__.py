"""Measuring a checker against known errors, after the tool that Paggio (2000) describes."""
