"""What an edit would change in each kind of term, without looking at the rest of the plan."""
