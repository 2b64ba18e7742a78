"""Let `python -m polerecov` run the command."""

from .beyond.cli import main

if __name__ == "__main__":
    main()
