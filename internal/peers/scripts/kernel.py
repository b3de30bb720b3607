"""Draws liquidity shortfalls from a Gaussian kernel density with NumPy."""
import json
import time

import numpy as np

t = np.arange(380)
history = np.column_stack([0.2 + 0.05 * np.sin(t / 9), 0.15 + 0.04 * np.cos(t / 7)])
random = np.random.default_rng(1)
times, draws = 20, 100_000

start = time.perf_counter()
for _ in range(times):
    bandwidth = history.std(axis=0, ddof=1) * (1 / len(t)) ** (1 / 6)
    points = history[random.integers(len(t), size=draws)] + bandwidth * random.standard_normal((draws, 2))
    shortfalls = np.sort(2 * points[:, 1] - points[:, 0])
seconds = (time.perf_counter() - start) / times
print(json.dumps({"seconds": seconds, "answer": list(shortfalls[[90_000, 95_000, 99_000]])}))
