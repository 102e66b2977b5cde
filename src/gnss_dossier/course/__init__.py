"""The explorers, sentences and layouts of the short course."""
