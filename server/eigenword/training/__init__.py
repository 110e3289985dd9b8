"""From a corpus to a pack, and evaluation. Never imported while checking."""
