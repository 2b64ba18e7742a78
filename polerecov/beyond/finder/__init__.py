"""`find_poles`. Start reading at `stages.py`, which calls one file for each stage."""
