"""What plugins may offer, how they load, their options, and the way from costs to terms."""
