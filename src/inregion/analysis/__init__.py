"""What users call: all the stages, in one process."""
