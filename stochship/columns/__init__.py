"""Choose one column for each owner, by column generation and branch and cut."""
