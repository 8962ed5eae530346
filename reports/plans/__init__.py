"""The pages of berth plans and stowage plans."""
