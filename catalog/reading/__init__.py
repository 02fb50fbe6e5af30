"""Reading polytopes and fans from text.

`notations` decides what a text is: `code` (with typed formulas), one of the `files` of other programs, their `printed`
output, or `typed` inequalities. That reader understands all that bears on the polytope, or raises an `InputError`.
"""
