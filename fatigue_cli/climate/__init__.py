"""Wind, waves and the one-hour states that join them."""
