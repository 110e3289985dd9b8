"""Integer arithmetic through onnxruntime, which is optional: whatever uses it has a twin in numpy."""
