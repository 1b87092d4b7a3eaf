"""From YAML to a validated, frozen Case."""
