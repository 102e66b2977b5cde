"""Where satellites are, and how a user sees them. Internal."""
