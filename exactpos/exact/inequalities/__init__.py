"""Linear inequalities: the simplex method, and Fourier-Motzkin elimination."""
