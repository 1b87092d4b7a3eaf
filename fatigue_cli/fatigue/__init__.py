"""S-N curves and the damage of stress ranges."""
