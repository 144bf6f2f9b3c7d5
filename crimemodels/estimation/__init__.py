"""The method of moments, its standard errors and warnings, and running many solves."""
