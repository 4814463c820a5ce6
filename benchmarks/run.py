"""Run every benchmark, or those named. Each is a process of its own, so that none sees another's memory."""

import os
import subprocess
import sys
from pathlib import Path

NAMES = (
    "start_up",
    "calculators",
    "waveform",
    "lot",
    "learning",
    "monte_carlo",
    "contacts",
    "order_analysis",
    "dynamometer",
    "ledger",
    "tenfold",
    "limits",
    "false_pass",
    "short_records",
    "spoiled_records",
)

if __name__ == "__main__":
    # An installed copy has its bytecode, so one in a checkout must be let write it.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    print(f"{'':<66} {'measured':>8}  target")
    codes = [
        subprocess.call([sys.executable, Path(__file__).with_name(f"{name}.py")]) for name in sys.argv[1:] or NAMES
    ]
    sys.exit(any(codes))
