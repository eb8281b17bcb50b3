"""Problem and plan files, and every guard on an output."""
