"""What exists only for the paper: its simulations, formulas, studies and figures."""
