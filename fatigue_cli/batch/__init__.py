"""Many runs at once: sweeps, sizing, comparisons and clusters."""
