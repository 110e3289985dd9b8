"""The judge `net`: a bidirectional LSTM."""
