"""Reading polytopes and fans from text.

Each notation has a reader, which understands all of a text or raises an `InputError` that quotes what it does not.
"""
