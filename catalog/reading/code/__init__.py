"""Code, and formulas as people type them. Nothing is ever run.

A text is cut into statements by the rules of its language, and each expression becomes a tree of Python's `ast`.
`program` follows the statements, and `results` picks the polytopes and fans that they leave behind.
"""
