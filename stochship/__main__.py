import gc
import sys


def run() -> int:
    """The command. Collecting garbage during imports and at exit would slow a small solve."""
    gc.set_threshold(100_000)
    from stochship.cli import main

    code = main()
    gc.freeze()
    return code


if __name__ == "__main__":
    sys.exit(run())
