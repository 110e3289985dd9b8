"""From the passages of a document to its findings."""
