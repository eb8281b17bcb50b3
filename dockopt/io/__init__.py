"""Problems, scenarios and plans on disk."""
