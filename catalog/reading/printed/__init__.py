"""What other programs print, with or without the commands that made them print it."""
