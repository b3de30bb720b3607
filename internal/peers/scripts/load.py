"""Loads a long CSV into a keyed SQLite table: load.py CSV DATABASE CREATE-STATEMENT."""
import sqlite3
import sys

import pandas as pd

with sqlite3.connect(sys.argv[2]) as database:
    database.execute(sys.argv[3])
    pd.read_csv(sys.argv[1]).to_sql("statements", database, if_exists="append", index=False)
