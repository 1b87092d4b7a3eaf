"""The numba kernels: synthesis and rainflow counting."""
