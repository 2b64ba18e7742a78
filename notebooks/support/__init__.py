"""What the notebooks share. None of it is part of the installed package."""
