"""The views and migrations that only released programs and files need. Inside, a result is always an Assessment."""
