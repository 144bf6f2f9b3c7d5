"""The hosted labs: numba to WebAssembly, the Sphinx extension and the page's script."""
