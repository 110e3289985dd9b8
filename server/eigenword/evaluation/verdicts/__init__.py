"""Precision on the labelled collection: pooling flags, labelling them blind, and scoring them."""
