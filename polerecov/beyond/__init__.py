"""What this project adds to the paper. `import polerecov` loads it only on first use."""
