"""What the Snakefile needs: the checked config, the jobs it implies, and their resources."""
