"""Tools for those who write a plugin: a new project, a plugin in one file, and a schema for editors."""
