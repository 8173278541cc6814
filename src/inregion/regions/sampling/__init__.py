"""What both samplers share: compilation, chain statistics and threads."""
