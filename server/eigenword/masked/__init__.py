"""A pretrained masked language model: finding it, loading it, and asking it what fits a gap."""
