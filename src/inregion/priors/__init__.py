"""What is believed about a state before the counts. Only the regions and the posterior use a prior."""
