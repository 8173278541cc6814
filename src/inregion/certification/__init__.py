"""From region averages on a ladder of levels to size, credibility and their errors."""
