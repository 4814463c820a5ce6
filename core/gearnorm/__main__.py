"""Where the ``gearnorm`` command and ``python -m gearnorm`` start."""

from gearnorm.cli import main


def start() -> None:
    main()


if __name__ == "__main__":
    start()
