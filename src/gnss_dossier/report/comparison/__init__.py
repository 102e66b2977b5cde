"""The findings of several dossiers, side by side."""
