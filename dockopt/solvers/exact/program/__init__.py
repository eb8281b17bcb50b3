"""The integer program of Lim, Rodrigues and Zhu (2005). Only solving it needs OR-Tools."""
