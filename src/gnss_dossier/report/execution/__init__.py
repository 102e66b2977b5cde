"""Kernels, papermill, and the cache of executed notebooks."""
