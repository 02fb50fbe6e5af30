"""Templates, styles and scripts of the site and of the LaTeX exports."""
