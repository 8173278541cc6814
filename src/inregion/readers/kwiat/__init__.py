"""The formats of the Kwiat laboratory's Quantum-Tomography package, and their corrections."""
