"""A chart parser whose rules and features carry error weights, after Paggio (2000). It knows no language."""
