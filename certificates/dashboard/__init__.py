"""The laboratory's day: the search box, what is late or has failed, who is told what, and the manager's figures."""
