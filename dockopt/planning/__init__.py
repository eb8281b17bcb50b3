"""From a problem to a judged plan: `solve`, `check`, re-planning and the result."""
