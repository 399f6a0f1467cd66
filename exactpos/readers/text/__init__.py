"""Text in a notation of its own: LaTeX, Matrix Market, and what MATLAB and Octave print or save."""
