"""Fits the exchangeable probit with statsmodels: gee.py TERMS."""
import json
import sys
import time

import pandas as pd
import statsmodels.api as sm

terms = pd.read_csv(sys.argv[1])
start = time.perf_counter()
fit = sm.GEE(
    terms.y, sm.add_constant(terms.iloc[:, 2:], prepend=False), groups=terms.firm,
    family=sm.families.Binomial(sm.families.links.probit()), cov_struct=sm.cov_struct.Exchangeable(),
).fit()
print(json.dumps({"seconds": time.perf_counter() - start, "answer": list(fit.params)}))
