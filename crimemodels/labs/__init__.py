"""The description of a lab, and its rendering with matplotlib and ipywidgets."""
