"""From a file to samples. `reading.py` has the steps."""
