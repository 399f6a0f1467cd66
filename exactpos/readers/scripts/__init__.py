"""Scripts in MATLAB, R and Python, and matrices typed in their notations. Nothing is ever run.

Each dialect turns its own tokens into the statements of `syntax`, and names the operations of `arithmetic` that its
functions stand for. `evaluation` does the rest. A statement is understood whole, or cannot change a matrix that is
used, or is refused.
"""
