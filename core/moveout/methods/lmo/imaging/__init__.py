"""González-Serrano and Claerbout's linear velocity spectrum: a gather imaged in Snell coordinates.

`p0` is the reference ray parameter dt/dx, `h` is half-offset, and t′ = t − 2p₀h. Equation numbers
are those of their "Linear velocity spectrum".
"""
