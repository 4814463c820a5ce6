"""Results as Documents, which any format can show."""
