"""The report: one HTML file with the figures of the work, and every setting used."""
