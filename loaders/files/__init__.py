"""The layer under every reader: archives, encodings, separators, numbers and labels."""
