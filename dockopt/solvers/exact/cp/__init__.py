"""Every hard rule, and the costs that are linear in doors and delays, as a CP-SAT model."""
