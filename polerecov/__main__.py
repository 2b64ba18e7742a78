"""Let `python -m polerecov` run the command."""

from ._cli import main

if __name__ == "__main__":
    main()
