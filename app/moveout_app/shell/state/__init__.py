"""One immutable state, the store that holds it, and the edits that users make."""
