"""The judge `combined`: the other judges, calibrated."""
