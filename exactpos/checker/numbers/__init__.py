"""A type for each kind of number: intervals, rational functions, and real algebraic numbers."""
