"""One module a figure, or a pair of like figures. They draw and never sample."""
