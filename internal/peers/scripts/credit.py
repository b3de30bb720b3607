"""Simulates a Gaussian-copula credit loss with NumPy: credit.py whole|sparse.

"whole" draws a loss given default for every obligor, and "sparse" only for those that default.
"""
import json
import sys
import time
from statistics import NormalDist

import numpy as np

n, draws = 22, 1_000_000
index = np.arange(n)
correlation = 0.3 + 0.7 * 0.5 ** np.abs(index[:, None] - index)
thresholds = np.array([NormalDist().inv_cdf(0.002 * (i + 1)) for i in index])
random = np.random.default_rng(1)

start = time.perf_counter()
defaults = random.standard_normal((draws, n)) @ np.linalg.cholesky(correlation).T < thresholds
if sys.argv[1] == "whole":
    losses = np.sort((defaults * random.beta(0.5, 5, (draws, n))).mean(axis=1))
else:
    rows, _ = np.nonzero(defaults)
    losses = np.sort(np.bincount(rows, random.beta(0.5, 5, len(rows)) / n, draws))
tail = draws * 99 // 100
answer = [losses.mean(), losses[tail - 1], losses[tail:].mean()]
print(json.dumps({"seconds": time.perf_counter() - start, "answer": answer}))
