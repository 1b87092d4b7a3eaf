"""From loads to stress at hot spots."""
