"""Where the roots of a polynomial lie: exact counts, and the tables of Routh and Jury."""
