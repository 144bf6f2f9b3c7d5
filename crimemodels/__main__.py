"""``python -m crimemodels`` is the ``crimemodels`` command."""

from crimemodels.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
