"""Code for Python, Sage, Julia, OSCAR, Macaulay2, Magma, GAP and polymake. It is never run.

One grammar covers what these languages share. A fixed table gives the meaning of each function that we know, and
any other name, sign or argument is refused.
"""
