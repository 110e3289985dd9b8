"""The part `mechanics`: how the corpus uses capitals and stops, and the calibrator of those findings."""
