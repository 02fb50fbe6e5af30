"""Mathematics as people type it: inequalities, and LaTeX."""
