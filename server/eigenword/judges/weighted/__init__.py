"""The judge `weighted`: logistic weights on environments."""
