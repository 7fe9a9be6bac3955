"""Runs Forest's daily summaries on a study folder, and prints the seconds and peak megabytes."""

import resource
import sys
import time
from pathlib import Path

from forest.constants import Frequency
from forest.jasmine.traj2stats import gps_stats_main


def main(study: str, output: str, zone: str) -> None:
    began = time.perf_counter()
    gps_stats_main(study, output, zone, Frequency.DAILY, save_traj=False)
    seconds = time.perf_counter() - began
    if not any(Path(output).rglob("*.csv")):
        sys.exit("Forest wrote no summaries.")
    print(seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6)


if __name__ == "__main__":
    main(*sys.argv[1:])
