"""The toric variety of a fan, and the toric ideal of a polytope."""
