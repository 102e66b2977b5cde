"""Tables, figures and computed sentences for notebooks. Internal."""
