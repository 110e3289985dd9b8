"""What `workspace/executeCommand` can do. Each command takes one object, which is read into a dataclass."""
