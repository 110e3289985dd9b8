"""The steps between a passage and its findings, which `proofreader.py` puts together."""
