"""Hamiltonian Monte Carlo at a few temperatures, from which every region follows."""
