"""Where the ``gearnorm`` command and ``python -m gearnorm`` start."""

import gc


def start() -> None:
    # Most of a short run is imports, whose objects all stay alive; collecting among them is wasted.
    gc.set_threshold(250_000)
    from gearnorm.cli import main

    main()


if __name__ == "__main__":
    start()
