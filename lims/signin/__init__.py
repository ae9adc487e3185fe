"""Getting in: sign-in, idle time-out, password links, one-time codes and API tokens."""
