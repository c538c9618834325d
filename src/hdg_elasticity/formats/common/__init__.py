"""What the readers share: text, numbers, node orders, groups and notes."""
