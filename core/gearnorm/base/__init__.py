"""What everything else builds on: errors, messages, units, models, YAML, documents, outputs and the plugin registry."""
