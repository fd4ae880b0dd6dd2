"""Local stacks along curved trajectories, after Biondi, "Beam-stack and interval velocity"."""
