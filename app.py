"""Lithoscope's entry point."""

import sys


def main() -> None:
    from analysis.cli import main as cli

    cli.execute(cli.build(), sys.argv[1:])


if __name__ == "__main__":
    main()
