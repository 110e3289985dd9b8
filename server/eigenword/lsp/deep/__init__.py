"""The second opinion in the server: a child process, and its findings laid over the fast ones."""
