"""What a layer is, and how a panel's layers are run."""
