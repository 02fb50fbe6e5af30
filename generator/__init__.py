"""What makes a catalog: the two searches, the site and the commands. Nothing here is public API."""
