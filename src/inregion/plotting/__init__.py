"""The look that the paper's figures and the reports' plots share."""
