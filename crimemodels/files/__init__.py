"""Readers' files: one tolerant reader for tables, and safe ways to write."""
