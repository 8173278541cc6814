"""The files that laboratories have, read into `CountData`: one module a format."""
