"""One module a workflow rule: read the inputs, call the library, write the outputs."""
