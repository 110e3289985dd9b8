"""The findings of files that were checked before, under a key of all that can change them."""

from eigenword.cli.cache.keys import key_of
from eigenword.cli.cache.store import has, load, save

__all__ = ["has", "key_of", "load", "save"]
