"""The ground along the line, its field statics and the datum."""
