"""JSON-RPC over stdio, and every private hook into pygls, lsprotocol and attrs."""
