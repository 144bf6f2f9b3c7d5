"""Model-free numerical kernels, written by hand because they must compile for the browser."""
