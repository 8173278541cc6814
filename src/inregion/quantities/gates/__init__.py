"""What can be asked of a process. Each quantity is a function of its Choi state J."""
