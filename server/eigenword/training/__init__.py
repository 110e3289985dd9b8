"""From a corpus to a pack. Never imported while checking."""
