"""The offline monitor: broadcast orbits and clocks against precise ones. Internal."""
