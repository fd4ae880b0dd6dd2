"""What each command does with its flags. Most begin by opening a `line.Line`."""
