"""From executed notebooks to numbered pages, in HTML and PDF."""
