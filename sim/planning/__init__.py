"""Plans made once, outside any study, and how they may turn out."""
