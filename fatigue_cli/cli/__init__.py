"""Click commands and what they print. No physics."""
