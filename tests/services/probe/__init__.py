"""An app whose jobs can be held and watched from outside the server."""
