class EigenwordError(Exception):
    """Bad input. The message is one line that names the file, where there is one, and the cause."""
