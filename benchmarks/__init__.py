"""Speed and memory, measured against their targets and written to docs/performance.md."""
