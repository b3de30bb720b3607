"""Makes the probit's default terms from a wide CSV of annual statements: terms.py FIRMS OUT."""
import sys

import pandas as pd

f = pd.read_csv(sys.argv[1]).sort_values(["entity", "date"])
f = f[(f.total_assets > 0) & (f.current_assets <= f.total_assets) & (f.current_liabilities > 0) & ~(f.revenue < 0)]
f = f.dropna(subset=["equity", "financial_debt", "net_income", "inventories", "distressed"])
solvent = f.equity > 0


def clipped(ratio):
    return ratio.clip(*ratio.quantile([0.01, 0.99])).fillna(0)


pd.DataFrame({
    "firm": pd.factorize(f.entity)[0],
    "y": f.distressed,
    "leverage": clipped((f.financial_debt / f.equity).where(solvent)),
    "roe": clipped((f.net_income / f.equity).where(solvent)),
    "acid_test": clipped((f.current_assets - f.inventories) / f.current_liabilities),
    "negative_equity": (~solvent).astype(int),
}).to_csv(sys.argv[2], index=False)
