"""Kets and matrices that a user names or gives: targets, observables and the letters of a table."""
