"""GB/T 30819-2024, strain-wave reducers for robots."""
