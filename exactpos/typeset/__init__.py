"""A derivation as terminal text, LaTeX or Markdown, and plots. Nothing here knows a theorem."""
