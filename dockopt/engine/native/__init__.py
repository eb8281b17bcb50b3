"""The only code that reaches below Numba's decorators: caching, structs and calls by address."""
