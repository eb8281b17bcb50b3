"""Every hard rule, and every term but Custom, as a CP-SAT model."""
