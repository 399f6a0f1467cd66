"""From nonlinear equations to an equilibrium, a Jacobian and the basic reproduction number."""
