"""The velocity in depth that migration and rays use."""
