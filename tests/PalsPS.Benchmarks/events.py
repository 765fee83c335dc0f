"""Writes a list of event times, or times NumPy's way of counting one into channels."""
import json
import sys
import time

import numpy as np

if sys.argv[1] == "write":
    random = np.random.default_rng(1)
    times = random.normal(0, 0.1, 10**6) + random.exponential(0.4, 10**6)
    block = "".join(f"{value:.4f}\n" for value in times)
    with open(sys.argv[2], "w") as file:
        for _ in range(int(sys.argv[3])):
            file.write(block)
else:
    width = float(sys.argv[3])
    began = time.perf_counter()
    times = np.loadtxt(sys.argv[2])

    # A time on an edge belongs to the later channel, which rounding alone would not ensure.
    first, last = np.floor(np.array([times.min(), times.max()]) / width + 1e-9).astype(int)
    edges = (np.array([first, last + 1]) - 1e-9) * width
    counts, _ = np.histogram(times, bins=last - first + 1, range=tuple(edges))
    print(json.dumps({"seconds": time.perf_counter() - began, "counts": counts.tolist()}))
