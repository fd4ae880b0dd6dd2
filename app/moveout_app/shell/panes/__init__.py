"""What panes and their forms are made of."""
