"""Binary files of MATLAB and numpy."""
