"""The drawings, sentences and layouts of each part, in a package named for it."""
