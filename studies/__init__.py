"""Studies that rewrite their tables in docs/. Run them with `make studies`."""
