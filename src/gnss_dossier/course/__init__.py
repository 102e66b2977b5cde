"""The explorers of the short course."""
