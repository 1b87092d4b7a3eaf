"""Ship motions, inertia loads and sail aerodynamics."""
