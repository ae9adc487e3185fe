"""What `./run bench` runs. docs/speed.md gives the method and the current figures."""
